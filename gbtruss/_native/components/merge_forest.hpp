// Union-find for every k at once, which any number of threads may use, in any order of levels.
//
// Each member has at most one link, to a smaller member, with the highest level at which the two
// are joined. The links of level k or more form the sets of level k. This is the triplet merge tree
// of Smirnov and Morozov.
#pragma once

#include "runtime/group.hpp"

namespace gbtruss {

class MergeForest {
 public:
  MergeForest(Team& team, size_t size) : links_(filled(team, size, u64{0})) {}

  // The least member of x's set at a level of at least 1.
  u32 find(u32 x, u32 level) {
    for (u64 own = shared(links_[x]).load(kRelaxed); level_of(own) >= level;) {
      const u32 parent = parent_of(own);
      const u64 above = shared(links_[parent]).load(kRelaxed);
      if (level_of(above) >= level_of(own)) {
        shared(links_[x]).compare_exchange_weak(own, link(level_of(own), parent_of(above)),
                                                kRelaxed);
      }
      x = parent, own = above;
    }
    return x;
  }

  void unite(u32 a, u32 b, u32 level) {
    while (level > 0) {
      a = find(a, level), b = find(b, level);
      if (a == b) return;
      if (a > b) std::swap(a, b);
      u64 weaker = shared(links_[b]).load(kRelaxed);
      if (level_of(weaker) < level &&
          shared(links_[b]).compare_exchange_weak(weaker, link(level, a), kRelaxed)) {
        // What b was joined to at a lower level, a must now be joined to.
        b = parent_of(weaker), level = level_of(weaker);
      }
    }
  }

 private:
  static constexpr auto kRelaxed = std::memory_order_relaxed;

  static u64 link(u32 level, u32 parent) { return u64{level} << 32 | parent; }
  static u32 level_of(u64 link) { return static_cast<u32>(link >> 32); }
  static u32 parent_of(u64 link) { return static_cast<u32>(link); }

  Buffer<u64> links_;  // 0 for none
};

}  // namespace gbtruss
