// Counting triangles.
//
// Ordering by degree bounds the work on any graph, but takes several passes over the edges. Meshes,
// roads and many other sparse graphs do not repay them, and are counted just as they are stored.
#include "truss/core.hpp"
#include "truss/triangles.hpp"

namespace gbtruss {
namespace {

// A binary search costs about this many probes of a marked row.
constexpr size_t kSearch = 24;

// As stored, an edge (u, v) scans row v, or searches it for the rest of row u.
bool worth_ordering(Team& team, const Pattern& graph) {
  constexpr u64 kOrderingInProbesPerEdge = 64;
  // The sample grows with the graph, lest it miss a few edges between large hubs.
  const size_t samples = std::min<size_t>(graph.edges, 128 + graph.edges / 4096);
  PerWorker<u64> probes(team);
  team.for_ranges(samples, 256, [&](size_t i, size_t end, unsigned worker) {
    for (; i < end; ++i) {
      const size_t edge = sampled_edge(i, samples, graph.edges);
      graph.for_each_edge(edge, edge + 1, [&](u32 u, u32 v, u32 e) {
        probes[worker] += std::min(graph.row(v).size(), kSearch * (graph.offsets[u + 1] - e - 1));
      });
    }
  });
  return probes.sum() > kOrderingInProbesPerEdge * samples;
}

// The triangles whose first vertex is in [u, end). `marked` is a zero for each vertex, and is left
// so. Where rows are of equal length, as in a stencil, every branch is predicted and every row
// fetched, so the plainest loop is the fastest.
template <bool kEqual>
u64 count_from(const Pattern graph, size_t u, size_t end, u8* marked) {
  constexpr size_t kAhead = 8, kStep = 4;
  const u32 *offsets = graph.offsets, *targets = graph.targets;
  u64 sum = 0;
  for (; u < end; ++u) {
    const size_t first = offsets[u], last = offsets[u + 1];
    if (last - first < 2) continue;
    // The first neighbour cannot be the last vertex of a triangle.
    for (size_t uw = first + 1; uw < last; ++uw) marked[targets[uw]] = 1;
    const u32 highest = targets[last - 1];
    const size_t ahead = std::min(kAhead, graph.edges - last),
                 farther = std::min(2 * kAhead, graph.edges - last);
    for (size_t uv = first; uv < last - 1; ++uv) {
      if (!kEqual) {
        prefetch(offsets + targets[uv + farther]);
        const u32* next = targets + offsets[targets[uv + ahead]];
        prefetch(next), prefetch(next + 16), prefetch(next + 32);
      }
      const size_t v = targets[uv], stop = offsets[v + 1];
      size_t e = offsets[v];
      // Nothing past the end of the marked row can match.
      if (e == stop || targets[e] > highest) continue;
      if (stop - e > kSearch * (last - uv - 1)) {
        for (size_t uw = uv + 1; uw < last; ++uw) {
          sum += targets[e + count_below(targets + e, stop - e - 1, targets[uw])] == targets[uw];
        }
        continue;
      }
      if (kEqual) {
        do sum += marked[targets[e]];
        while (++e < stop && targets[e] <= highest);
        continue;
      }
      for (; e + kStep < stop && targets[e + kStep] <= highest; e += kStep) {
        for (size_t k = 0; k < kStep; ++k) sum += marked[targets[e + k]];
      }
      for (size_t k = 0; k < kStep; ++k)
        sum += marked[targets[std::min(e + k, stop - 1)]] & (e + k < stop);
    }
    for (size_t uw = first + 1; uw < last; ++uw) marked[targets[uw]] = 0;
  }
  return sum;
}

bool has_equal_rows(const Pattern& graph, size_t begin, size_t end) {
  constexpr size_t kTried = 8;
  const size_t middle = (begin + end) / 2;
  size_t u = middle;
  while (u < std::min(end, middle + kTried) && graph.row(u).size() == graph.row(middle).size()) ++u;
  return u == middle + kTried;
}

u64 count_as_given(Team& team, const Pattern& graph) {
  PerWorker<u64> triangles(team);
  PerWorker<Buffer<u8>> marks(team);
  // Tasks are small, since hubs often come side by side.
  const size_t grain =
      std::clamp<size_t>(size_t{512} * graph.vertices / (graph.edges + 1), 8, 1024);
  team.for_ranges(graph.vertices, grain, [&](size_t u, size_t end, unsigned worker) {
    if (marks[worker].size() == 0) marks[worker] = zeroed<u8>(graph.vertices);
    const auto count = has_equal_rows(graph, u, end) ? count_from<true> : count_from<false>;
    triangles[worker] += count(graph, u, end, marks[worker].data());
  });
  return triangles.sum();
}

u64 count_by_degree(const Job& job, const Pattern& pattern) {
  Team& team = job.team;
  const Simd& simd = job.simd;
  Oriented graph = orient_rows(team, simd, pattern, {});
  const u32 core = core_for_counting(job, graph);
  const u64 in_core = count_in_core(job, graph, core);
  list_incoming(team, graph, 0, core, 1);
  PerWorker<u64> triangles(team);
  PerWorker<TriangleWalker> walkers(team);
  team.for_ranges(graph.incoming.values.size(), TriangleWalker::kGrain,
                  [&](size_t begin, size_t end, unsigned worker) {
                    u64 sum = 0;
                    walkers[worker].for_each_middle(
                        graph, begin, end, [&](u32, size_t first, size_t last) {
                          for (size_t i = first; i < last; ++i)
                            sum += walkers[worker].count(graph, simd, i);
                        });
                    triangles[worker] += sum;
                  });
  return in_core + triangles.sum();
}

}  // namespace

u64 count_triangles(const Job& job, const Pattern& graph) {
  Team& team = job.team;
  const bool by_degree = job.strategy == Strategy::kAuto ? worth_ordering(team, graph)
                                                         : job.strategy != Strategy::kAsGiven;
  return by_degree ? count_by_degree(job, graph) : count_as_given(team, graph);
}

}  // namespace gbtruss
