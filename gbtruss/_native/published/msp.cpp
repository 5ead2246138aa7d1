// Smith et al., section IV: multi-stage peeling. Bulk-synchronous stages pass messages through
// queues that each belong to one thread at a time, so there are no locks and no atomics.
#include "published/linked.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {
namespace {

// Every thread has its own portion of every queue.
template <class Message>
class Queues {
 public:
  Queues(const Team& team, size_t count) : count_(count), threads_(team.size()), portions_(team) {
    for (unsigned thread = 0; thread < threads_; ++thread) portions_[thread].resize(count);
  }

  void send(unsigned thread, u32 key, Message message) {
    portions_[thread][key % count_].push_back(message);
  }

  template <class Receive>
  void drain(size_t queue, Receive receive) {
    for (unsigned thread = 0; thread < threads_; ++thread) {
      for (const Message& message : portions_[thread][queue]) receive(message);
      portions_[thread][queue].clear();
    }
  }

 private:
  const size_t count_;
  const unsigned threads_;
  PerWorker<std::vector<std::vector<Message>>> portions_;
};

}  // namespace

Buffer<i64> msp(const Job& job, const Pattern& pattern) {
  Team& team = job.team;
  const size_t queues = 2 * size_t{team.size()};
  const Adjacency graph(job, pattern, Order::kRisingDegree);
  SupportBuckets buckets(graph.support(), queues);
  LinkedRows rows(team, graph);
  Queues<u32> decrements(team, queues);
  Queues<Link> deletions(team, queues);
  std::vector<u32> levels(graph.edges(), kNone), frontier;
  std::vector<std::vector<u32>> popped(queues);

  for (u32 level = 0, removed = 0; removed < graph.edges(); job.advance(removed)) {
    team.run(queues, [&](size_t set, unsigned) {
      popped[set].clear();
      for (u32 e; (e = buckets.pop(set, level)) != kNone; levels[e] = level)
        popped[set].push_back(e);
    });
    frontier.clear();
    for (const auto& part : popped) frontier.insert(frontier.end(), part.begin(), part.end());
    removed += static_cast<u32>(frontier.size());
    if (frontier.empty()) ++level;

    team.for_ranges(frontier.size(), 16, [&](size_t i, size_t end, unsigned thread) {
      for (; i < end; ++i) {
        const u32 e = frontier[i];
        rows.for_each_triangle(e, buckets.support[e], [&](u32 e1, u32 e2) {
          // A triangle is deleted by its lowest edge in the frontier.
          const bool peeled1 = levels[e1] != kNone, peeled2 = levels[e2] != kNone;
          if ((peeled1 && e1 < e) || (peeled2 && e2 < e)) return;
          if (!peeled1) decrements.send(thread, e1, e1);
          if (!peeled2) decrements.send(thread, e2, e2);
        });
        for (const u32 v : {graph.low(e), graph.high(e)}) deletions.send(thread, v, {v, e});
      }
    });
    team.run(queues, [&](size_t queue, unsigned) {
      deletions.drain(queue, [&](Link link) { rows.erase(link.vertex, link.edge); });
      decrements.drain(queue, [&](u32 e) { buckets.decrease(e, level); });
    });
  }
  return graph.trussness(levels);
}

}  // namespace gbtruss::published
