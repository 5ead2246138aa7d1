#include "graph/subgraph.hpp"

#include <cstring>

namespace gbtruss {

void drop_isolated(Team& team, size_t vertices, Subgraph& part) {
  OwnedPattern& pattern = part.pattern;
  count_degrees(team, vertices, pattern);
  Buffer<u32> new_id(vertices + 1);
  team.for_each(vertices, [&](size_t v) { new_id[v] = pattern.degrees[v] > 0; });
  const u32 used = prefix_sum(team, new_id.data(), vertices);
  Buffer<u32> offsets(used + 1), degrees(used);
  part.old_vertex = Buffer<u32>(used);
  team.for_each(vertices, [&](size_t v) {
    if (pattern.degrees[v] == 0) return;
    part.old_vertex[new_id[v]] = static_cast<u32>(v);
    offsets[new_id[v]] = pattern.offsets[v];
    degrees[new_id[v]] = pattern.degrees[v];
  });
  offsets[used] = pattern.offsets[vertices];
  pattern.offsets = std::move(offsets);
  pattern.degrees = std::move(degrees);
  if (used == vertices) return;
  team.for_each(pattern.targets.size(),
                [&](size_t e) { pattern.targets[e] = new_id[pattern.targets[e]]; });
}

Subgraph subgraph(Team& team, const Pattern& graph, const bool* keep) {
  // A high truss is a tiny part of its graph, so most blocks of rows can be passed over.
  constexpr size_t kBlock = 1024;
  std::vector<u8> touched(graph.vertices / kBlock + 1);
  team.for_ranges(graph.vertices, kBlock, [&](size_t begin, size_t end, unsigned) {
    const size_t edges = graph.offsets[end] - graph.offsets[begin];
    touched[begin / kBlock] = edges > 0 && std::memchr(keep + graph.offsets[begin], 1, edges);
  });
  return select(
      team, graph, [&](size_t u) { return touched[u / kBlock]; }, [keep](u32 e) { return keep[e]; },
      nullptr);
}

}  // namespace gbtruss
