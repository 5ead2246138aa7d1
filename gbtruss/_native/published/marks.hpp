// The array X of Kabir and Madduri: one thread's marks on part of a row.
#pragma once

#include "published/adjacency.hpp"

namespace gbtruss::published {

class Marks {
 public:
  // Runs work() with links [begin, end) marked.
  template <class Work>
  void with(const Adjacency& graph, u32 begin, u32 end, Work work) {
    edge_plus_one_.resize(graph.vertices());
    for (u32 p = begin; p < end; ++p) edge_plus_one_[graph[p].vertex] = graph[p].edge + 1;
    work();
    for (u32 p = begin; p < end; ++p) edge_plus_one_[graph[p].vertex] = 0;
  }

  bool has(u32 vertex) const { return edge_plus_one_[vertex] != 0; }
  u32 edge_to(u32 vertex) const { return edge_plus_one_[vertex] - 1; }

  // Calls visit(e1, e2) for every triangle that the edge ever had.
  template <class Visit>
  void for_each_triangle(const Adjacency& graph, u32 edge, Visit visit) {
    const u32 u = graph.low(edge), v = graph.high(edge);
    with(graph, graph.begin(u), graph.end(u), [&] {
      for (u32 p = graph.begin(v); p < graph.end(v); ++p) {
        if (has(graph[p].vertex)) visit(graph[p].edge, edge_to(graph[p].vertex));
      }
    });
  }

 private:
  std::vector<u32> edge_plus_one_;
};

}  // namespace gbtruss::published
