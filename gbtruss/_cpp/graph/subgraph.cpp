#include "graph/pattern.hpp"
#include "runtime/group.hpp"

namespace gbtruss {

Subgraph subgraph(Team& team, const Pattern& graph, const bool* keep) {
  const size_t n = graph.vertices;
  OwnedPattern kept{Buffer<u32>(n + 1), {}, {}};
  team.for_each(n, [&](size_t v) {
    kept.offsets[v] = std::accumulate(keep + graph.offsets[v], keep + graph.offsets[v + 1], 0u);
  });
  kept.targets = Buffer<u32>(prefix_sum(team, kept.offsets.data(), n));
  team.for_ranges(n, 1024, [&](size_t begin, size_t end, unsigned) {
    for (u32 e = graph.offsets[begin], i = kept.offsets[begin]; i < kept.offsets[end]; ++e) {
      kept.targets[i] = graph.targets[e];
      i += keep[e];
    }
  });
  count_degrees(team, n, kept);

  Buffer<u32> new_id(n + 1);
  team.for_each(n, [&](size_t v) { new_id[v] = kept.degrees[v] > 0; });
  const u32 used = prefix_sum(team, new_id.data(), n);
  Subgraph result{{Buffer<u32>(used + 1), std::move(kept.targets), Buffer<u32>(used)},
                  Buffer<u32>(used)};
  OwnedPattern& pattern = result.pattern;
  team.for_each(n, [&](size_t v) {
    if (kept.degrees[v] == 0) return;
    result.vertices[new_id[v]] = static_cast<u32>(v);
    pattern.offsets[new_id[v]] = kept.offsets[v];
    pattern.degrees[new_id[v]] = kept.degrees[v];
  });
  pattern.offsets[used] = kept.offsets[n];
  if (used < n) {
    team.for_each(pattern.targets.size(),
                  [&](size_t e) { pattern.targets[e] = new_id[pattern.targets[e]]; });
  }
  return result;
}

}  // namespace gbtruss
