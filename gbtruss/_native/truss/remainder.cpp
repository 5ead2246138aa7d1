#include "truss/remainder.hpp"

#include "truss/triangles.hpp"

namespace gbtruss {

void Remainder::name_in_whole(Buffer<u32>& vertices) const {
  if (names_edges_) vertices = {};
  if (part_.old_vertex.size() == 0) return;
  job_.team.for_each(vertices.size(),
                     [&](size_t v) { vertices[v] = part_.old_vertex[vertices[v]]; });
}

template <class KeepRow, class KeepEdge>
void Remainder::keep(KeepRow keep_row, KeepEdge keep_edge) {
  const auto name = [old = part_.names.data()](u32 e) { return old ? old[e] : e; };
  Subgraph kept = names_edges_ ? select(job_.team, graph_, keep_row, keep_edge, name)
                               : select(job_.team, graph_, keep_row, keep_edge, nullptr);
  name_in_whole(kept.old_vertex);
  part_ = std::move(kept);
  graph_ = part_.pattern.view();
}

bool Remainder::cut(u32 degree) {
  const u32 *degrees = graph_.degrees, *targets = graph_.targets;
  const auto doomed = [=](size_t v) { return degrees[v] < degree ? degrees[v] : 0; };
  if (sum_of(job_.team, graph_.vertices, doomed) <= graph_.edges / 6) return false;
  keep([=](size_t u) { return degrees[u] >= degree; },
       [=](u32 e) { return degrees[targets[e]] >= degree; });
  return true;
}

Oriented Remainder::orient() {
  Oriented graph = orient_for_support(job_, graph_, {names_edges_, part_.names.data()});
  name_in_whole(graph.old_vertex);
  part_ = {};
  return graph;
}

void Remainder::take_survivors(Oriented& graph, Buffer<u32>& support, bool in_place) {
  const u32 *old = support.data(), edges = graph.edges;
  const bool by_degree = graph.by_degree;
  graph_ = graph.rows();
  part_.old_vertex = std::move(graph.old_vertex), part_.names = std::move(graph.old_edge);
  keep([](size_t) { return true; }, [old](u32 e) { return old[e] < kRemoved; });
  graph = {};
  const Buffer<u32> spent = std::move(support);
  if (!in_place) return;
  graph.vertices = graph_.vertices, graph.edges = graph_.edges, graph.by_degree = by_degree;
  graph.offsets = std::move(part_.pattern.offsets), graph.heads = std::move(part_.pattern.targets);
  graph.old_vertex = std::move(part_.old_vertex), graph.old_edge = std::move(part_.names);
  part_ = {};
  const auto survivors = [&](size_t e, size_t end, auto emit) {
    for (; e < end; ++e) {
      if (old[e] < kRemoved) emit(0, old[e]);
    }
    for (size_t i = graph.edges; end == edges && i < padded(graph.edges); ++i) emit(0, ~0u);
  };
  support = sort_into_bins<u32>(job_.team, edges, 1, survivors).items;
}

}  // namespace gbtruss
