#include "graph/pattern.hpp"

namespace gbtruss {

void find_edges(const Pattern& graph, u32* at, const u32* sought, u32 count) {
  u32 sizes[kMostSought], open[kMostSought], left = 0;
  for (u32 i = 0; i < count; ++i) {
    // The vertex is no further into a row than its own id, which cuts short the search for a hub.
    sizes[i] = std::min(static_cast<u32>(graph.row(at[i]).size()), sought[i] + 1);
    at[i] = graph.offsets[at[i]], open[left] = i;
    left += sizes[i] > 1;
    prefetch(graph.targets + at[i] + sizes[i] / 2);
  }
  while (left > 0) {
    for (u32 j = 0, before = std::exchange(left, 0); j < before; ++j) {
      const u32 i = open[left] = open[j], half = sizes[i] / 2;
      left += (sizes[i] -= half) > 1;
      // As a product, since GCC makes a branch of a conditional here.
      at[i] += half * (graph.targets[at[i] + half] <= sought[i]);
      prefetch(graph.targets + at[i] + sizes[i] / 2);
    }
  }
  for (u32 i = 0; i < count; ++i) {
    at[i] = sizes[i] > 0 && graph.targets[at[i]] == sought[i] ? at[i] : graph.edges;
  }
}

}  // namespace gbtruss
