// Rossi's algorithm, as Kabir and Madduri give it: support edge by edge in parallel (their
// Algorithm 2), then serial peeling in order of support, with marks in place of a hash table.
#include "graph/sorted_keys.hpp"
#include "published/marks.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {

Buffer<i64> ros(const Job& job, const Pattern& pattern) {
  const Adjacency graph(job, pattern, Order::kRisingCoreness);
  PerWorker<Marks> X(job.team);
  std::vector<u32> support(graph.edges());
  job.team.for_ranges(graph.edges(), 64, [&](size_t e, size_t end, unsigned worker) {
    for (; e < end; ++e) {
      X[worker].for_each_triangle(graph, static_cast<u32>(e), [&](u32, u32) { ++support[e]; });
    }
  });
  SortedKeys S(std::move(support));
  for (u32 i = 0; i < graph.edges(); ++i) {
    const u32 e = S.items[i], k = S.keys[e];
    X[0].for_each_triangle(graph, e, [&](u32 e1, u32 e2) {
      if (S.places[e1] < i || S.places[e2] < i) return;
      S.decrease(e1, k);
      S.decrease(e2, k);
    });
    if (i % 64 == 0) job.advance(i);
  }
  return graph.trussness(S.keys);
}

}  // namespace gbtruss::published
