// A truss computation is a series of stages. Each cuts away vertices of too low a degree, orients
// what is left, counts support, and peels until it is done or a recount is cheaper.
#include "truss/decompose.hpp"

#include "graph/subgraph.hpp"
#include "truss/peel.hpp"
#include "truss/triangles.hpp"

namespace gbtruss {
namespace {

// The edges still in play. names[e] is an edge's id in the whole graph.
class Remainder {
 public:
  explicit Remainder(const Pattern& whole) : graph_(whole) {}

  const Pattern& graph() const { return graph_; }
  const u32* names() const { return part_.names.data(); }

  void replace(Subgraph part) {
    part_ = std::move(part);
    graph_ = part_.pattern.view();
  }

  // Drops the vertices below the degree, if that drops a good share of the edges.
  bool cut(Team& team, u32 degree) {
    const u32 *degrees = graph_.degrees, *targets = graph_.targets, *old = names();
    PerWorker<u64> doomed(team);
    team.for_ranges(graph_.vertices, Team::kGrain, [&](size_t v, size_t end, unsigned worker) {
      u64 sum = 0;
      for (; v < end; ++v) sum += degrees[v] < degree ? degrees[v] : 0;
      doomed[worker] += sum;
    });
    if (doomed.sum() <= graph_.edges / 6) return false;
    replace(select(
        team, graph_, [=](size_t u) { return degrees[u] >= degree; },
        [=](u32 e) { return degrees[targets[e]] >= degree; },
        [=](u32 e) { return old ? old[e] : e; }));
    return true;
  }

 private:
  Pattern graph_;
  Subgraph part_;
};

// Peels the levels `level` to `last`. After each stage it calls record(graph, support, level,
// done). An edge that a stage leaves and the next one lacks was removed at that stage's last level.
template <class Record>
void run_stages(const Job& job, const Pattern& whole, u32 level, u32 last, Record record) {
  Team& team = job.team;
  Remainder rest(whole);
  for (bool done = false; !done;) {
    while (level > 0 && rest.cut(team, level + 2)) {
    }
    Oriented graph = orient_for_support(job, rest.graph(), rest.names());
    rest.replace({});
    graph.old_vertex = {};
    job.timings.end_phase("order");
    const Peeled peeled = peel(job, graph, level, last);
    const u32* support = peeled.support.data();
    record(graph, support, level, done = peeled.done);
    if (!done) {
      const Pattern rows{graph.vertices, graph.edges, graph.offsets.data(), graph.heads.data(),
                         nullptr};
      rest.replace(select(
          team, rows, [](size_t) { return true; }, [&](u32 e) { return support[e] < kRemoved; },
          [&](u32 e) { return graph.old_edge[e]; }));
    }
    job.timings.end_phase("record");
  }
  job.timings.end_level(level);
}

// The trussness of an edge that a stage removed, and a lower bound for one that it left.
u32 reached(u32 support, u32 level) {
  return 2 + (support < kRemoved ? level : support - kRemoved);
}

template <class Chosen>
void mark(Team& team, const Oriented& graph, Buffer<bool>& marks, Chosen chosen) {
  team.for_each(graph.edges, [&](size_t e) {
    if (chosen(e)) marks[graph.old_edge[e]] = true;
  });
}

// For a graph whose kmax is at least `bound`, if it has an edge.
MaxTruss highest_truss(const Job& job, const Pattern& whole, u32 bound) {
  Team& team = job.team;
  MaxTruss best{whole.edges ? bound : 0, filled(team, whole.edges, bound == 2)};
  run_stages(job, whole, std::max(bound, 3u) - 3, kRemoved,
             [&](const Oriented& graph, const u32* support, u32 level, bool) {
               const auto of_edge = [=](u32 e) { return reached(support[e], level); };
               if (const u32 k = greatest(team, graph.edges, of_edge); k > best.k) {
                 best = {k, filled(team, whole.edges, false)};
               }
               mark(team, graph, best.edges,
                    [=, k = best.k](size_t e) { return of_edge(static_cast<u32>(e)) == k; });
             });
  return best;
}

// Whether a sample of the edges promises more than a few triangles.
bool rich_in_triangles(const Pattern& graph) {
  constexpr size_t kSamples = 512, kTried = 32;
  size_t closed = 0;
  for (size_t i = 0; i < kSamples && graph.edges > 0; ++i) {
    const size_t edge = i * graph.edges / kSamples;
    graph.for_each_edge(edge, edge + 1, [&](u32 u, u32 v, u32 e) {
      const Ids row = graph.row(v);
      for (size_t next = e + 1; next < std::min<size_t>(graph.offsets[u + 1], e + kTried); ++next) {
        closed += std::binary_search(row.begin(), row.end(), graph.targets[next]);
      }
    });
  }
  return closed > kSamples / 32;
}

// A lower bound on kmax, from a small dense part: drop the vertices below the mean degree, again
// and again (Bahmani, Kumar and Vassilvitskii, VLDB 2012).
u32 kmax_of_dense_part(const Job& job, const Pattern& whole) {
  Remainder part(whole);
  while (part.graph().edges > whole.edges / 32) {
    const Pattern& graph = part.graph();
    if (!part.cut(job.team, static_cast<u32>(2 * u64{graph.edges} / graph.vertices))) break;
  }
  if (part.graph().edges > whole.edges / 4) return 2;
  return std::max(2u, highest_truss(job, part.graph(), 2).k);
}

}  // namespace

Buffer<i64> trussness(const Job& job, const Pattern& whole) {
  Buffer<i64> result;
  run_stages(job, whole, 0, kRemoved,
             [&](const Oriented& graph, const u32* support, u32 level, bool) {
               // Allocated once the first stage has freed its index, to keep the peak low.
               if (result.size() == 0) result = filled<i64>(job.team, whole.edges, 2);
               job.team.for_each(graph.edges, [&, level](size_t e) {
                 result[graph.old_edge[e]] = reached(support[e], level);
               });
             });
  return result;
}

Buffer<bool> ktruss(const Job& job, const Pattern& whole, u32 k) {
  Buffer<bool> result = filled(job.team, whole.edges, false);
  run_stages(
      job, whole, k - 3, k - 3, [&](const Oriented& graph, const u32* support, u32, bool done) {
        if (done)
          mark(job.team, graph, result, [support](size_t e) { return support[e] < kRemoved; });
      });
  return result;
}

MaxTruss max_truss(const Job& job, const Pattern& graph) {
  // With few triangles there is little peeling for a bound to save.
  return highest_truss(job, graph, rich_in_triangles(graph) ? kmax_of_dense_part(job, graph) : 2);
}

}  // namespace gbtruss
