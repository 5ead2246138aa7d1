// Kabir and Madduri, Algorithms 3 to 5: AM4 support, then level-synchronous peeling with atomic
// decrements, on a graph in k-core order.
#include "published/marks.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {
namespace {

using Support = std::vector<std::atomic<int>>;

Support am4(Team& team, const Adjacency& graph, PerWorker<Marks>& marks) {
  Support S(graph.edges());
  team.for_ranges(graph.vertices(), 16, [&](size_t begin, size_t end, unsigned worker) {
    Marks& X = marks[worker];
    for (u32 u = static_cast<u32>(begin); u < end; ++u) {
      X.with(graph, graph.above(u), graph.end(u), [&] {
        for (u32 j = graph.begin(u); j < graph.above(u); ++j) {
          // Row v holds u, which ends the scan.
          for (u32 k = graph.end(graph[j].vertex) - 1; graph[k].vertex > u; --k) {
            if (!X.has(graph[k].vertex)) continue;
            ++S[graph[k].edge], ++S[graph[j].edge], ++S[X.edge_to(graph[k].vertex)];
          }
        }
      });
    }
  });
  return S;
}

}  // namespace

Buffer<i64> pkt(const Job& job, const Pattern& pattern) {
  Team& team = job.team;
  const Adjacency graph(job, pattern, Order::kRisingCoreness);
  PerWorker<Marks> marks(team);
  Support S = am4(team, graph, marks);
  std::vector<u8> processed(graph.edges()), in_curr(graph.edges());
  std::vector<u32> curr;
  PerWorker<std::vector<u32>> next(team);
  const auto start_sublevel = [&] {
    curr.clear();
    for (unsigned worker = 0; worker < team.size(); ++worker) {
      curr.insert(curr.end(), next[worker].begin(), next[worker].end());
      next[worker].clear();
    }
    team.for_each(curr.size(), [&](size_t i) { in_curr[curr[i]] = true; });
    return !curr.empty();
  };

  size_t done = 0;
  for (int l = 0; done < graph.edges(); ++l) {
    team.for_ranges(graph.edges(), Team::kGrain, [&](size_t e, size_t end, unsigned worker) {
      for (; e < end; ++e) {
        if (S[e] == l) next[worker].push_back(static_cast<u32>(e));
      }
    });
    for (; start_sublevel(); job.advance(done += curr.size())) {
      team.for_ranges(curr.size(), 4, [&](size_t i, size_t end, unsigned worker) {
        for (; i < end; ++i) {
          const u32 e1 = curr[i];
          const auto decrease = [&](u32 e2, u32 e3) {
            if (S[e2] <= l || (in_curr[e3] && e3 < e1)) return;
            const int before = S[e2]--;
            if (before == l + 1) next[worker].push_back(e2);
            if (before <= l) ++S[e2];
          };
          marks[worker].for_each_triangle(graph, e1, [&](u32 e2, u32 e3) {
            if (!processed[e2] && !processed[e3]) decrease(e2, e3), decrease(e3, e2);
          });
        }
      });
      team.for_each(curr.size(), [&](size_t i) { processed[curr[i]] = true; });
    }
  }
  return graph.trussness(S);
}

}  // namespace gbtruss::published
