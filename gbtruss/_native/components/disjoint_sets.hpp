// Union-find that any number of threads may use at once. The larger root is hung below the
// smaller, so a set's root is its least member whatever the order of the unions.
#pragma once

#include <atomic>
#include <new>

#include "runtime/team.hpp"

namespace gbtruss {

class DisjointSets {
 public:
  DisjointSets(Team& team, size_t size) : parents_(size) {
    team.for_each(size,
                  [&](size_t i) { new (&parents_[i]) std::atomic<u32>(static_cast<u32>(i)); });
  }

  // Halves the path as it goes. A stale write is harmless: it still names an ancestor.
  u32 find(u32 x) {
    for (;;) {
      const u32 parent = parents_[x].load(kRelaxed), grandparent = parents_[parent].load(kRelaxed);
      if (parent == grandparent) return parent;
      parents_[x].store(grandparent, kRelaxed);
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
      if (parents_[b].compare_exchange_weak(expected, a, kRelaxed)) return a;
    }
  }

 private:
  static constexpr auto kRelaxed = std::memory_order_relaxed;

  Buffer<std::atomic<u32>> parents_;
};

}  // namespace gbtruss
