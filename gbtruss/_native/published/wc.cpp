// Wang and Cheng's serial algorithm, as Algorithm 1 of Kabir and Madduri: edges leave in order of
// support, and a hash table says which pairs are still edges.
#include "graph/sorted_keys.hpp"
#include "published/adjacency.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {
namespace {

// Open addressing in one array: std::unordered_map would take seconds to free after Ctrl-C.
class EdgeTable {
 public:
  EdgeTable(Team& team, const Adjacency& graph)
      : slots_(filled(team, 2 * size_t{graph.edges()} + 1, Slot{})) {
    for (u32 e = 0; e < graph.edges(); ++e) {
      slot(graph.low(e), graph.high(e)) = {graph.low(e), graph.high(e), e};
      if (e % 4096 == 0) team.poll();
    }
  }

  u32 find(u32 u, u32 v) { return slot(std::min(u, v), std::max(u, v)).edge; }
  void erase(u32 low, u32 high) { slot(low, high).edge = kNone; }

 private:
  struct Slot {
    u32 low = 0, high = 0, edge = kNone;  // high is 0 only in a slot never used
  };

  Slot& slot(u32 low, u32 high) {
    const u64 hash = (u64{low} << 32 | high) * 0x9e3779b97f4a7c15 >> 32;
    size_t i = hash * slots_.size() >> 32;
    while (slots_[i].high != 0 && (slots_[i].low != low || slots_[i].high != high)) {
      if (++i == slots_.size()) i = 0;
    }
    return slots_[i];
  }

  Buffer<Slot> slots_;
};

}  // namespace

Buffer<i64> wc(const Job& job, const Pattern& pattern) {
  // In this order an edge's low end has the lesser degree.
  const Adjacency graph(job, pattern, Order::kRisingDegree);
  SortedKeys S(graph.support());
  EdgeTable table(job.team, graph);
  for (u32 i = 0; i < graph.edges(); ++i) {
    const u32 e = S.items[i], u = graph.low(e), v = graph.high(e), k = S.keys[e];
    for (u32 p = graph.begin(u); p < graph.end(u); ++p) {
      const u32 vw = table.find(v, graph[p].vertex);
      if (vw == kNone || S.places[graph[p].edge] < i) continue;
      S.decrease(graph[p].edge, k);
      S.decrease(vw, k);
    }
    table.erase(u, v);
    if (i % 64 == 0) job.advance(i);
  }
  return graph.trussness(S.keys);
}

}  // namespace gbtruss::published
