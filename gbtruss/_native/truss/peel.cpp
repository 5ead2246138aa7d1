// The levels, and the choices: between the sparse and the dense form, and between removing a
// frontier and recounting without it.
#include "truss/peel.hpp"

#include "fans/peel.hpp"
#include "truss/dense_peel.hpp"
#include "truss/forms.hpp"
#include "truss/rounds.hpp"
#include "truss/triangles.hpp"

namespace gbtruss {
namespace {

// Rough costs in nanoseconds, beside those of rounds.hpp.
constexpr u64 kIndexEdge = 10, kRecountEdge = 40;
// A single level below this removes too few triangles to repay finding the fans.
constexpr u32 kLevelWorthFans = 6;

// Removes the edges without support, which break no triangle, and counts the rest.
Census remove_unsupported(Team& team, size_t edges, u32* support, u32 level) {
  PerWorker<u64> alive(team), total(team);
  std::vector<u32> minima(edges / Team::kGrain + 1, ~0u);
  team.for_ranges(edges, Team::kGrain, [&, level](size_t begin, size_t end, unsigned worker) {
    u32 count = 0, least = ~0u;
    u64 sum = 0;
    for (size_t e = begin; e < end; ++e) {
      const u32 own = support[e], marked = own ? own : kRemoved + level;
      count += own > 0;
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

u64 count_frontier(Team& team, size_t edges, const u32* support, u32 level) {
  PerWorker<u64> count(team);
  team.for_ranges(edges, Team::kGrain, [&](size_t begin, size_t end, unsigned worker) {
    count[worker] +=
        std::count_if(support + begin, support + end, [level](u32 own) { return own <= level; });
  });
  return count.sum();
}

bool worth_recounting(const Job& job, const Census& census, u32 level, u64 edges_to_index) {
  if (census.frontier == census.alive) return true;
  if (job.strategy == Strategy::kRecount) return census.frontier > 0;
  if (job.strategy != Strategy::kAuto) return false;
  const u64 survivors = census.alive - census.frontier;
  const u64 support_left = census.support - std::min(census.support, census.frontier * level);
  // The survivors will need an index either way.
  const u64 indexing = (std::max(edges_to_index, survivors) - survivors) * kIndexEdge;
  return census.frontier * cost_of_edge(level) + indexing > survivors * kRecountEdge + support_left;
}

// Cliques are cheaper to remove where they are.
bool has_become_dense(const Job& job, const Census& census) {
  return !census.mostly_cliques &&
         worth_bit_rows(job, census.vertices, census.alive, census.support);
}

// Returns whether that was the last of the edges.
bool drop_frontier(Team& team, size_t edges, u32* support, u32 level, const Census& census) {
  team.for_each(edges, [support, level](size_t e) {
    support[e] = support[e] <= level ? kRemoved + level : support[e];
  });
  return census.frontier == census.alive;
}

// Returns whether the peeling is done.
bool count_and_peel(const Job& job, Oriented& graph, const FanForecast& forecast,
                    Buffer<u32>& values, u32& level, u32 last) {
  Team& team = job.team;
  // Fans count support afresh, so they start from the first level whatever has been seen since.
  auto peeled_by_fans = [&, start = level]() mutable {
    if (!forecast.worth_keeping()) return false;
    std::optional<Buffer<u32>> found = fans::peel(job, graph, forecast.room(), start, last);
    if (found) values = std::move(*found), level = start;
    return found.has_value();
  };
  // A job that starts higher up may lose most of its edges at once, and then plain supports are all
  // that it needs.
  const bool at_once = level == 0 && last > 0 && forecast.worth_keeping_at_once();
  if (at_once && peeled_by_fans()) return true;
  values = oriented_support(job, graph);
  u32* support = values.data();
  job.timings.end_phase("support");
  Census census = remove_unsupported(team, graph.edges, support, level);
  if (job.triangles && !*job.triangles) *job.triangles = census.support / 3;
  if (census.alive == 0) return true;
  const auto rise_to = [&](u32 next) { job.timings.end_level(std::exchange(level, next)); };
  rise_to(std::max(level, census.least));
  if (level > last) return true;
  census.frontier = count_frontier(team, graph.edges, support, level);
  const bool dense = 2 * census.alive > graph.edges &&
                     worth_bit_rows(job, graph.vertices, graph.edges, census.support);
  if (dense ? 3 * census.frontier > 2 * census.alive
            : worth_recounting(job, census, level, graph.edges)) {
    return drop_frontier(team, graph.edges, support, level, census);
  }

  job.timings.end_phase("peel");
  if (dense) return peel_dense(job, graph, support, level, last);
  const bool fans_can_pay =
      job.strategy != Strategy::kAuto ||
      ((level < last || level >= kLevelWorthFans) && !is_mesh_like(graph, support));
  if (!at_once && fans_can_pay && peeled_by_fans()) return true;
  Rounds rounds(job, graph, support, census);
  job.timings.end_phase("rounds");
  for (; level <= last && census.alive > 0; rise_to(std::max(level + 1, census.least))) {
    for (census = rounds.open_level(level); census.frontier > 0; census = rounds.run_round()) {
      job.advance(job.edges - census.alive);
      if (worth_recounting(job, census, level, 0) || has_become_dense(job, census) ||
          (fans_can_pay && forecast.worth_restarting(census.alive))) {
        return drop_frontier(team, graph.edges, support, level, census);
      }
    }
  }
  return true;
}

}  // namespace

Peeled peel(const Job& job, Oriented& graph, u32& level, u32 last) {
  Peeled peeled;
  peeled.done = count_and_peel(job, graph, FanForecast(job, graph), peeled.support, level, last);
  return peeled;
}

}  // namespace gbtruss
