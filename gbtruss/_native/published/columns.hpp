// The parallel loop of Davis's counting methods.
#pragma once

#include "graph/pattern.hpp"

namespace gbtruss::published {

// The sum of count(j, workspace) over the columns j. Each thread has `size` zeroed workspace items.
template <class Item, class Count>
u64 sum_over_columns(Team& team, const Pattern& L, size_t size, Count count) {
  PerWorker<std::vector<Item>> workspaces(team);
  PerWorker<u64> sums(team);
  team.for_ranges(L.vertices, 32, [&](size_t j, size_t end, unsigned worker) {
    workspaces[worker].resize(size);
    for (; j < end; ++j) sums[worker] += count(static_cast<u32>(j), workspaces[worker].data());
  });
  return sums.sum();
}

}  // namespace gbtruss::published
