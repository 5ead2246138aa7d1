#include "graph/subgraph.hpp"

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
  return select(
      team, graph, [](size_t) { return true; }, [keep](u32 e) { return keep[e]; }, nullptr);
}

}  // namespace gbtruss
