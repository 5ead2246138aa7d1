// Counting triangles.
//
// Ordering by degree bounds the work on any graph, but takes several passes over the edges. Meshes
// and road networks do not repay them, and are counted just as they are stored.
#include "truss/core.hpp"
#include "truss/triangles.hpp"

namespace gbtruss {
namespace {

// As stored, each edge (u, v) scans row v: the probes are the sum of in-degree * out-degree.
bool worth_ordering(Team& team, const Pattern& graph) {
  constexpr u64 kOrderingInProbesPerEdge = 64;
  PerWorker<u64> probes(team);
  team.for_ranges(graph.vertices, Team::kGrain, [&](size_t v, size_t end, unsigned worker) {
    u64 sum = 0;
    for (; v < end; ++v) {
      const u64 out = graph.offsets[v + 1] - graph.offsets[v];
      sum += out * (graph.degrees[v] - out);
    }
    probes[worker] += sum;
  });
  return probes.sum() > kOrderingInProbesPerEdge * graph.edges;
}

u64 count_as_given(Team& team, const Pattern& graph) {
  PerWorker<u64> triangles(team);
  constexpr std::ptrdiff_t kAhead = 8;
  PerWorker<Buffer<u8>> marks(team);
  const u32 *offsets = graph.offsets, *targets = graph.targets;
  team.for_ranges(graph.vertices, 1024, [&](size_t u, size_t end, unsigned worker) {
    if (marks[worker].size() == 0) {
      marks[worker] = Buffer<u8>(graph.vertices);
      std::fill_n(marks[worker].data(), graph.vertices, u8{0});
    }
    u8* marked = marks[worker].data();
    u64 sum = 0;
    for (; u < end; ++u) {
      const u32 *first = targets + offsets[u], *last = targets + offsets[u + 1];
      if (last - first < 2) continue;
      // The first neighbour cannot be the last vertex of a triangle.
      for (const u32* v = first + 1; v < last; ++v) marked[*v] = 1;
      const std::ptrdiff_t ahead = std::min(kAhead, targets + graph.edges - last);
      for (const u32* v = first; v < last - 1; ++v) {
        prefetch(targets + offsets[v[ahead]]);
        size_t e = offsets[*v];
        const size_t stop = offsets[*v + 1];
        // Nothing past the end of the marked row can match.
        for (; e + 4 <= stop && targets[e] <= last[-1]; e += 4) {
          const u32* w = targets + e;
          sum += marked[w[0]] + marked[w[1]] + marked[w[2]] + marked[w[3]];
        }
        if (e + 4 <= stop) continue;
        for (; e < stop; ++e) sum += marked[targets[e]];
      }
      for (const u32* v = first + 1; v < last; ++v) marked[*v] = 0;
    }
    triangles[worker] += sum;
  });
  return triangles.sum();
}

u64 count_by_degree(const Job& job, const Pattern& pattern) {
  Team& team = job.team;
  const Simd& simd = job.simd;
  Oriented graph = orient_for_counting(team, simd, pattern);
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
