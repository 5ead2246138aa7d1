// A truss computation is a series of stages. Each cuts away vertices of too low a degree, orients
// what is left, counts support, and peels until it is done or a smaller graph would repay a stage.
#include "truss/decompose.hpp"

#include "truss/peel.hpp"
#include "truss/remainder.hpp"

namespace gbtruss {
namespace {

// Peels the levels `level` to `last`, and calls record(stage, next) after each stage. An edge that
// a stage leaves for a recount, and that the next one lacks, was removed at that stage's level.
template <class Record>
void run_stages(const Job& job, const Pattern& whole, u32 level, u32 last, Record record) {
  // Naming each edge takes 4 bytes, and saves seeking it in the whole graph when it has gone.
  Remainder rest(job, whole, job.order || job.memory_budget >= u64{4} * whole.edges);
  Stage stage{{}, {}, level};
  for (Next next = Next::kRecount; next != Next::kDone;) {
    if (next == Next::kRecount) {
      while (stage.level > 0 && rest.cut(stage.level + 2)) {
      }
      stage.graph = rest.orient();
      job.timings.end_phase("order");
    }
    next = peel(job, stage, last);
    record(stage, next);
    job.timings.end_phase("record");
    if (next == Next::kDone) break;
    rest.take_survivors(stage.graph, stage.support, next == Next::kCompact);
    job.timings.end_phase("compact");
  }
  job.timings.end_level(stage.level);
}

// The trussness of an edge that a stage removed, and a lower bound for one that it left.
u32 reached(const Stage& stage, u32 edge) {
  const u32 support = stage.support[edge];
  return 2 + (support < kRemoved ? stage.level : support - kRemoved);
}

// An edge that outlives a compaction will be in the next stage. Results start at 2, which matters
// where an edge would have to be sought.
bool is_to_record(const Stage& stage, Next next, u32 edge) {
  if (stage.graph.old_edge.size() == 0 && reached(stage, edge) == 2) return false;
  return next != Next::kCompact || stage.support[edge] >= kRemoved;
}

// For a graph whose kmax is at least `bound`, if it has an edge.
MaxTruss highest_truss(const Job& job, const Pattern& whole, u32 bound) {
  Team& team = job.team;
  MaxTruss best{whole.edges ? bound : 0, {}};
  run_stages(job, whole, std::max(bound, 3u) - 3, kRemoved, [&](const Stage& stage, Next next) {
    const u32 k = std::max(
        best.k, greatest(team, stage.graph.edges, [&](u32 e) { return reached(stage, e); }));
    if (k > best.k || best.edges.size() == 0) {
      best.edges = {};
      best = {k, filled(team, whole.edges, k == 2)};
    }
    for_each_in_whole(
        team, whole, stage.graph,
        [&](u32 e) { return reached(stage, e) == k && is_to_record(stage, next, e); },
        [&](u32, u32 name) { best.edges[name] = true; });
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
  Remainder part(job, whole, false);
  while (part.graph().edges > whole.edges / 32) {
    const Pattern& graph = part.graph();
    if (!part.cut(static_cast<u32>(2 * u64{graph.edges} / graph.vertices))) break;
  }
  if (part.graph().edges > whole.edges / 4) return 2;
  return std::max(2u, highest_truss(job, part.graph(), 2).k);
}

}  // namespace

Buffer<i64> trussness(const Job& job, const Pattern& whole) {
  static_assert(u64{0xffff} * 0xfffe / 2 > kMaxEdges, "a k-truss has k (k - 1) / 2 edges or more");
  Buffer<u16> narrow;
  run_stages(job, whole, 0, kRemoved, [&](const Stage& stage, Next next) {
    // Allocated once the first stage has freed its index, to keep the peak low.
    if (narrow.size() == 0) narrow = filled<u16>(job.team, whole.edges, 2);
    for_each_in_whole(
        job.team, whole, stage.graph, [&](u32 e) { return is_to_record(stage, next, e); },
        [&](u32 e, u32 name) { narrow[name] = static_cast<u16>(reached(stage, e)); });
  });
  Buffer<i64> result(whole.edges);
  job.team.for_each(whole.edges,
                    [to = result.data(), from = narrow.data()](size_t e) { to[e] = from[e]; });
  job.timings.end_phase("record");
  return result;
}

Buffer<bool> ktruss(const Job& job, const Pattern& whole, u32 k) {
  Buffer<bool> result;
  run_stages(job, whole, k - 3, k - 3, [&](const Stage& stage, Next next) {
    if (next != Next::kDone) return;
    result = filled(job.team, whole.edges, false);
    for_each_in_whole(
        job.team, whole, stage.graph, [&](u32 e) { return stage.support[e] < kRemoved; },
        [&](u32, u32 name) { result[name] = true; });
  });
  return result;
}

Buffer<u32> removal_order(Job job, const Pattern& whole) {
  Buffer<u32> order(whole.edges);
  u32* next = order.data();
  job.strategy = Strategy::kPeel, job.order = &next;
  run_stages(job, whole, 0, kRemoved, [](const Stage&, Next) {});
  std::fill(next, order.data() + whole.edges, whole.edges);
  return order;
}

MaxTruss max_truss(const Job& job, const Pattern& graph) {
  // With few triangles there is little peeling for a bound to save.
  return highest_truss(job, graph, rich_in_triangles(graph) ? kmax_of_dense_part(job, graph) : 2);
}

}  // namespace gbtruss
