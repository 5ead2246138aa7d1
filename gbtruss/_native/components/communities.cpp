// The communities of one truss. Union-find labels each edge with its community's first edge.
#include "components/around.hpp"
#include "components/disjoint_sets.hpp"
#include "graph/subgraph.hpp"

namespace gbtruss {
namespace {

// For each edge, the first edge that a path leads to.
Buffer<u32> vertex_components(Team& team, const Pattern& graph) {
  DisjointSets sets(team, graph.vertices);
  graph.for_each_edge(team, [&](u32 u, u32 v, u32) { sets.unite(u, v); });
  Buffer<u32> labels(graph.edges);
  team.for_each(graph.vertices, [&](size_t u) {
    // A root is the least vertex of its component, so its row starts with the first edge.
    const u32 first = graph.offsets[sets.find(static_cast<u32>(u))];
    std::fill(&labels[graph.offsets[u]], &labels[graph.offsets[u + 1]], first);
  });
  return labels;
}

}  // namespace

Communities communities(Team& team, const Simd& simd, const Pattern& whole, const bool* keep,
                        bool by_triangles, std::vector<u32> around) {
  const Subgraph truss = subgraph(team, whole, keep);
  const Pattern graph = truss.pattern.view();
  Buffer<u32> labels =
      by_triangles ? triangle_components(team, simd, graph) : vertex_components(team, graph);
  if (!around.empty()) {
    const u32 *first = truss.old_vertex.data(), *last = first + graph.vertices;
    for (u32& vertex : around) {
      const u32* found = std::lower_bound(first, last, vertex);
      vertex = found != last && *found == vertex ? static_cast<u32>(found - first) : kNone;
    }
    Around(team, graph, around).keep_shared(team, labels);
  }
  return gather(team, whole, keep, std::move(labels));
}

}  // namespace gbtruss
