#include "published/adjacency.hpp"

#include "graph/cores.hpp"
#include "truss/triangles.hpp"

namespace gbtruss::published {
namespace {

Groups<Link> both_directions(Team& team, const Pattern& graph) {
  return group_by<Link>(
      team, graph.edges, graph.vertices, [&](size_t begin, size_t end, auto emit) {
        graph.for_each_edge(begin, end,
                            [&](u32 u, u32 v, u32 e) { emit(u, {v, e}), emit(v, {u, e}); });
      });
}

std::vector<u32> new_ids(Team& team, const Pattern& graph, Order order) {
  if (order == Order::kRisingCoreness) return peel_cores(team, graph).places;
  return SortedKeys({graph.degrees, graph.degrees + graph.vertices}).places;
}

}  // namespace

Adjacency::Adjacency(const Job& job, const Pattern& original, Order order)
    : job_(job),
      original_(original),
      new_id_(new_ids(job.team, original, order)),
      low_(original.edges) {
  Team& team = job.team;
  Buffer<u32> others(original.edges);
  original.for_each_edge(
      team, [&](u32 u, u32 v, u32 e) { low_[e] = new_id_[u], others[e] = new_id_[v]; });
  storage_ = clean(team, original.vertices, low_.data(), others.data(), original.edges).pattern;
  upper = storage_.view();
  upper.for_each_edge(team, [&](u32 u, u32, u32 e) { low_[e] = u; });
  rows_ = both_directions(team, upper);
}

std::vector<u32> Adjacency::support() const {
  const Buffer<i64> wide = edge_support(job_, upper);
  std::vector<u32> narrow(edges());
  job_.team.for_each(edges(), [&](size_t e) { narrow[e] = static_cast<u32>(wide[e]); });
  return narrow;
}

}  // namespace gbtruss::published
