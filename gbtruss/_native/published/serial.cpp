// Smith et al., Algorithm 1: serial peeling. Its k is level + 3.
#include "published/linked.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {

Buffer<i64> serial(const Job& job, const Pattern& pattern) {
  const Adjacency graph(job, pattern, Order::kRisingDegree);
  SupportBuckets buckets(graph.support(), 1);
  LinkedRows rows(job.team, graph);
  std::vector<u32> levels(graph.edges());
  for (u32 level = 0, removed = 0; removed < graph.edges(); ++level) {
    for (u32 e; (e = buckets.pop(0, level)) != kNone; ++removed) {
      rows.for_each_triangle(e, buckets.support[e], [&](u32 e1, u32 e2) {
        buckets.decrease(e1, level);
        buckets.decrease(e2, level);
      });
      rows.erase(graph.low(e), e);
      rows.erase(graph.high(e), e);
      levels[e] = level;
      if (removed % 64 == 0) job.advance(removed);
    }
  }
  return graph.trussness(levels);
}

}  // namespace gbtruss::published
