#include "graph/cores.hpp"

#include "runtime/group.hpp"

namespace gbtruss {

SortedKeys peel_cores(Team& team, const Pattern& graph) {
  const Groups<u32> below =
      group_by<u32>(team, graph.edges, graph.vertices, [&](size_t begin, size_t end, auto emit) {
        graph.for_each_edge(begin, end, [&](u32 u, u32 v, u32) { emit(v, u); });
      });
  SortedKeys degrees({graph.degrees, graph.degrees + graph.vertices});
  for (u32 i = 0; i < graph.vertices; ++i) {
    const u32 v = degrees.items[i], core = degrees.keys[v];
    // The order ahead seldom changes before its turn.
    const u32 far = degrees.items[std::min(i + 16, graph.vertices - 1)];
    const u32 near = degrees.items[std::min(i + 8, graph.vertices - 1)];
    prefetch(&below.offsets[far]), prefetch(graph.offsets + far);
    prefetch(&below.values[below.offsets[near]]), prefetch(graph.targets + graph.offsets[near]);
    for (u32 p = below.offsets[v]; p < below.offsets[v + 1]; ++p) {
      degrees.decrease(below.values[p], core);
    }
    for (const u32 w : graph.row(v)) degrees.decrease(w, core);
    if (i % 1024 == 0) team.poll();
  }
  return degrees;
}

}  // namespace gbtruss
