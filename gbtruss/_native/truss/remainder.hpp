// The edges that are still in play, and the way back from them to the whole graph: by a name for
// each edge if there is room for those, and else by the names of its two ends.
#pragma once

#include "graph/subgraph.hpp"
#include "truss/job.hpp"

namespace gbtruss {

class Remainder {
 public:
  Remainder(const Job& job, const Pattern& whole, bool names_edges)
      : job_(job), names_edges_(names_edges), graph_(whole) {}

  const Pattern& graph() const { return graph_; }

  // Drops the vertices below the degree, if that drops a good share of the edges.
  bool cut(u32 degree);

  // Hands the edges over. The result's old_edge, or else its old_vertex, is of the whole graph.
  Oriented orient();

  // Takes back the edges that have not been removed, and frees the arguments. With `in_place` it
  // leaves them there instead, with their supports and in their order.
  void take_survivors(Oriented& graph, Buffer<u32>& support, bool in_place);

 private:
  template <class KeepRow, class KeepEdge>
  void keep(KeepRow keep_row, KeepEdge keep_edge);
  void name_in_whole(Buffer<u32>& vertices) const;

  const Job& job_;
  const bool names_edges_;
  Pattern graph_;
  Subgraph part_;
};

// Calls visit(edge, its id in the whole graph) for the chosen edges of a graph from a Remainder.
template <class Chosen, class Visit>
void for_each_in_whole(Team& team, const Pattern& whole, const Oriented& graph, Chosen chosen,
                       Visit visit) {
  if (graph.old_edge.size() > 0) {
    return team.for_each(graph.edges, [&](size_t e) {
      if (chosen(static_cast<u32>(e))) visit(static_cast<u32>(e), graph.old_edge[e]);
    });
  }
  team.for_ranges(graph.edges, kMostSought, [&](size_t begin, size_t end, unsigned) {
    u32 edges[kMostSought], sought[kMostSought] = {}, at[kMostSought], count = 0;
    for_each_entry(graph.offsets.data(), graph.vertices, begin, end, [&](u32 u, u32 e) {
      edges[count] = e, at[count] = u;
      count += chosen(e);
    });
    for (u32 i = 0; i < count; ++i) {
      const u32 a = graph.old_vertex[graph.heads[edges[i]]], b = graph.old_vertex[at[i]];
      at[i] = std::min(a, b), sought[i] = a + b - at[i];
    }
    find_edges(whole, at, sought, count);
    for (u32 i = 0; i < count; ++i) visit(edges[i], at[i]);
  });
}

}  // namespace gbtruss
