// Triangle connectivity: one walk over the triangles, each of which unites its three edges.
// Nothing is stored for a triangle, so memory is O(m).
#include "components/components.hpp"
#include "components/disjoint_sets.hpp"
#include "components/serial.hpp"
#include "graph/oriented.hpp"

namespace gbtruss {

Buffer<u32> triangle_components(Team& team, const Simd& simd, const Pattern& pattern) {
  Oriented graph = orient_rows(team, simd, pattern, {true});
  DisjointSets sets(team, graph.edges);
  for_each_fan(team, simd, graph, [&](const Fan& fan) {
    u32 root = fan.uv;
    for (u32 i = 0; i < fan.size; ++i) root = sets.unite(sets.unite(root, fan.vw(i)), fan.uw(i));
  });

  // An edge that the orientation left out lies in no triangle, and stands alone.
  Buffer<u32> labels = filled(team, pattern.edges, kNone);
  team.for_each(graph.edges,
                [&](size_t e) { labels[graph.old_edge[e]] = sets.find(static_cast<u32>(e)); });
  Buffer<u32> first_edge = filled(team, graph.edges, kNone);
  in_order(team, 0, pattern.edges, [&](u32 e) {
    const u32 root = labels[e];
    labels[e] = root == kNone ? e : first_edge[root] = std::min(first_edge[root], e);
  });
  return labels;
}

}  // namespace gbtruss
