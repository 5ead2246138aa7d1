// Union-find that any number of threads may use at once. The larger root is hung below the
// smaller, so a set's root is its least member whatever the order of the unions.
#pragma once

#include "runtime/group.hpp"

namespace gbtruss {

class DisjointSets {
 public:
  DisjointSets(Team& team, size_t size) : parents_(size) {
    team.for_each(size, [&](size_t i) { parents_[i] = static_cast<u32>(i); });
  }

  // Halves the path as it goes. A stale write is harmless: it still names an ancestor.
  u32 find(u32 x) {
    for (;;) {
      const u32 parent = shared(parents_[x]).load(kRelaxed),
                grandparent = shared(parents_[parent]).load(kRelaxed);
      if (parent == grandparent) return parent;
      shared(parents_[x]).store(grandparent, kRelaxed);
      x = grandparent;
    }
  }

  // Returns a member of the joined set that was lately its root.
  u32 unite(u32 a, u32 b) {
    for (;;) {
      a = find(a), b = find(b);
      if (a == b) return a;
      if (a > b) std::swap(a, b);
      u32 expected = b;
      if (shared(parents_[b]).compare_exchange_weak(expected, a, kRelaxed)) return a;
    }
  }

 private:
  static constexpr auto kRelaxed = std::memory_order_relaxed;

  Buffer<u32> parents_;
};

}  // namespace gbtruss
