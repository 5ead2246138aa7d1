// Some of a graph's edges, in their order, with the vertices that they touch renumbered in order.
#pragma once

#include "graph/pattern.hpp"
#include "runtime/group.hpp"

namespace gbtruss {

struct Subgraph {
  OwnedPattern pattern;
  Buffer<u32> old_vertex;
  Buffer<u32> names;  // one an edge, from name(old id)
};

// Sets the degrees and old_vertex of a subgraph that has its edges but still the old vertex ids.
void drop_isolated(Team& team, size_t vertices, Subgraph& part);

// The edges e of the rows u with keep_row(u) and keep_edge(e). `name` may be nullptr.
template <class KeepRow, class KeepEdge, class Name>
Subgraph select(Team& team, const Pattern& graph, KeepRow keep_row, KeepEdge keep_edge,
                [[maybe_unused]] Name name) {
  constexpr bool kNamed = !std::is_null_pointer_v<Name>;
  constexpr size_t kRows = 512;
  Subgraph part{{Buffer<u32>(graph.vertices + 1), {}, {}, graph.upper}, {}, {}};
  u32* offsets = part.pattern.offsets.data();
  team.for_ranges(graph.vertices, kRows, [&](size_t u, size_t end, unsigned) {
    for (; u < end; ++u) {
      u32 kept = 0;
      if (keep_row(u)) {
        for (u32 e = graph.offsets[u]; e < graph.offsets[u + 1]; ++e) kept += keep_edge(e);
      }
      offsets[u] = kept;
    }
  });
  part.pattern.targets = Buffer<u32>(prefix_sum(team, offsets, graph.vertices));
  if (kNamed) part.names = Buffer<u32>(offsets[graph.vertices]);
  team.for_ranges(graph.vertices, kRows, [&](size_t u, size_t end, unsigned) {
    if (offsets[u] == offsets[end]) return;
    for (; u < end; ++u) {
      for (u32 e = graph.offsets[u], i = offsets[u], stop = offsets[u + 1]; i < stop; ++e) {
        part.pattern.targets[i] = graph.targets[e];
        if constexpr (kNamed) part.names[i] = name(e);
        i += keep_edge(e);
      }
    }
  });
  drop_isolated(team, graph.vertices, part);
  return part;
}

Subgraph subgraph(Team& team, const Pattern& graph, const bool* keep);

}  // namespace gbtruss
