// The choices: among the forms, and between removing a frontier and recounting without it.
#include "truss/peel.hpp"

#include "fans/peel.hpp"
#include "lean/rounds.hpp"
#include "truss/dense_peel.hpp"
#include "truss/forms.hpp"
#include "truss/triangles.hpp"

namespace gbtruss {
namespace {

using lean::Census;

// Rough costs in nanoseconds, beside those of rounds.hpp.
constexpr u64 kIndexEdge = 10, kRecountEdge = 40;
// A single level below this removes too few triangles to repay finding the fans.
constexpr u32 kLevelWorthFans = 6;

// Counts the edges, and gives those without support the value `none`.
Census take_census(Team& team, size_t edges, u32* support, u32 none) {
  PerWorker<u64> alive(team), total(team);
  std::vector<u32> minima(edges / Team::kGrain + 1, ~0u);
  team.for_ranges(edges, Team::kGrain, [&, none](size_t begin, size_t end, unsigned worker) {
    u32 count = 0, least = ~0u;
    u64 sum = 0;
    for (size_t e = begin; e < end; ++e) {
      const u32 own = support[e], marked = own ? own : none;
      count += marked < kRemoved;
      sum += own;
      least = std::min(least, marked);
      support[e] = marked;
    }
    alive[worker] += count;
    total[worker] += sum;
    minima[begin / Team::kGrain] = least;
  });
  return {alive.sum(), 0, *std::min_element(minima.begin(), minima.end()), total.sum()};
}

bool worth_recounting(const Job& job, const Census& census, u32 level, u64 edges_to_index) {
  if (census.frontier == census.alive) return !job.order;
  if (job.strategy == Strategy::kRecount) return census.frontier > 0;
  if (job.strategy != Strategy::kAuto) return false;
  const u64 survivors = census.alive - census.frontier;
  const u64 support_left = census.support - std::min(census.support, census.frontier * level);
  // The survivors will need an index either way.
  const u64 indexing = (std::max(edges_to_index, survivors) - survivors) * kIndexEdge;
  return census.frontier * lean::cost_of_edge(level) + indexing >
         survivors * kRecountEdge + support_left;
}

Next drop_frontier(Team& team, Stage& stage, const Census& census) {
  team.for_each(stage.graph.edges, [support = stage.support.data(), level = stage.level](size_t e) {
    support[e] = support[e] <= level ? kRemoved + level : support[e];
  });
  return census.frontier == census.alive ? Next::kDone : Next::kRecount;
}

// Dead edges lengthen every merge, and hold the memory that a faster form needs.
bool worth_compacting(const Job& job, u64 alive, u64 edges) {
  return 5 * alive < 3 * edges &&
         (edges > Team::kGrain * job.team.size() || job.strategy != Strategy::kAuto);
}

Next peel_lean(const Job& job, Stage& stage, Census census, u32 last) {
  u32& level = stage.level;
  const u64 at_first = census.alive;
  lean::Rounds rounds(job, stage.graph, stage.support.data(), census);
  job.timings.end_phase("arrivals");
  while (level <= last && census.alive > 0) {
    for (census = rounds.open_level(level); census.frontier > 0; census = rounds.run_round()) {
      job.advance(job.edges - census.alive);
      if (worth_recounting(job, census, level, 0)) return drop_frontier(job.team, stage, census);
      if (worth_compacting(job, census.alive, at_first)) {
        stage.mostly_cliques = 2 * census.in_cliques > at_first - census.alive;
        return rounds.drain().alive > 0 ? Next::kCompact : Next::kDone;
      }
    }
    job.timings.end_level(std::exchange(level, std::max(level + 1, census.least)));
  }
  return Next::kDone;
}

}  // namespace

Next peel(const Job& job, Stage& stage, u32 last) {
  Team& team = job.team;
  Oriented& graph = stage.graph;
  u32& level = stage.level;
  const FanForecast forecast(job, graph);
  // Fans count support afresh, so they start from the first level whatever has been seen since.
  auto peeled_by_fans = [&, start = level]() mutable {
    if (!forecast.worth_keeping || stage.mostly_cliques) return false;
    std::optional<Buffer<u32>> found = fans::peel(job, graph, job.spare(graph), start, last);
    if (found) stage.support = std::move(*found), level = start;
    return found.has_value();
  };
  // A job that starts higher up may lose most of its edges at once, and then plain supports are all
  // that it needs.
  const bool fresh = stage.support.size() == 0;
  const bool at_once = fresh && level == 0 && last > 0 && forecast.surely_needed;
  if (at_once && peeled_by_fans()) return Next::kDone;
  if (fresh) stage.support = oriented_support(job, graph);
  u32* support = stage.support.data();
  // An edge that has no support to begin with breaks no triangle, and goes at once.
  Census census = take_census(team, graph.edges, support, fresh ? kRemoved + level : 0);
  job.timings.end_phase("support");
  if (job.triangles && !*job.triangles) *job.triangles = census.support / 3;
  if (census.alive == 0) return Next::kDone;
  job.timings.end_level(std::exchange(level, std::max(level, census.least)));
  if (level > last) return Next::kDone;
  census.frontier = sum_of(team, graph.edges, [=](size_t e) { return support[e] <= level; });
  // Cliques are cheaper to remove where they are.
  const bool dense = 2 * census.alive > graph.edges && !stage.mostly_cliques &&
                     worth_bit_rows(job, graph, census.support);
  if (dense ? 3 * census.frontier > 2 * census.alive
            : worth_recounting(job, census, level, graph.edges)) {
    return drop_frontier(team, stage, census);
  }
  if (dense) {
    const Next next = peel_dense(job, graph, support, level, last) ? Next::kDone : Next::kRecount;
    job.timings.end_phase("dense peel");
    return next;
  }
  if (worth_compacting(job, census.alive, graph.edges)) return Next::kCompact;
  const bool fans_can_pay =
      job.strategy != Strategy::kAuto ||
      ((level < last || level >= kLevelWorthFans) && !is_mesh_like(graph, support));
  if (!at_once && fans_can_pay && peeled_by_fans()) return Next::kDone;
  const Next next = peel_lean(job, stage, census, last);
  job.timings.end_phase("lean peel");
  return next;
}

}  // namespace gbtruss
