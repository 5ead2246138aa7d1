// AND, the asynchronous nucleus decomposition of Sariyuce, Seshadhri and Pinar, as Smith et al. run
// it. An edge's estimate starts at its support. Each triangle is worth the lesser estimate of its
// other two edges, and the estimate falls to the h-index of those worths until nothing changes.
#include "published/linked.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {

Buffer<i64> h_index(const Job& job, const Pattern& pattern) {
  constexpr auto kRelaxed = std::memory_order_relaxed;
  Team& team = job.team;
  const Adjacency graph(job, pattern, Order::kRisingDegree);
  const std::vector<u32> support = graph.support();
  const LinkedRows rows(team, graph);
  std::vector<std::atomic<u32>> estimate(graph.edges());
  team.for_each(graph.edges(), [&](size_t e) { estimate[e].store(support[e], kRelaxed); });

  PerWorker<std::vector<u32>> tallies(team);
  for (std::atomic<bool> changed{true}; changed.exchange(false);) {
    team.for_ranges(graph.edges(), 64, [&](size_t begin, size_t end, unsigned worker) {
      std::vector<u32>& tally = tallies[worker];
      for (u32 e = static_cast<u32>(begin); e < end; ++e) {
        const u32 old = estimate[e].load(kRelaxed);
        tally.assign(old + 1, 0);
        rows.for_each_triangle(e, support[e], [&, known = estimate.data()](u32 e1, u32 e2) {
          ++tally[std::min({old, known[e1].load(kRelaxed), known[e2].load(kRelaxed)})];
        });
        u32 h = old;
        for (u32 at_least = tally[h]; at_least < h;) at_least += tally[--h];
        if (h == old) continue;
        estimate[e].store(h, kRelaxed);
        changed.store(true, kRelaxed);
      }
    });
  }
  return graph.trussness(estimate);
}

}  // namespace gbtruss::published
