// The sparse form of peeling: every dying triangle is listed, and takes one from each edge that
// stays. It needs only sorted rows, so it suits any graph, and wins while edges have few triangles.
//
// The threads split a round by what they write to. An owner alone touches its edges' supports, its
// queue and its blocks, so those stay in its cache, and the search for triangles, which only reads,
// can go to whichever thread is free. A large frontier goes in batches, to keep the mail small.
#include "truss/rounds.hpp"

namespace gbtruss {
namespace {

constexpr u32 kBlock = 64;
// A round that costs less runs on the calling thread, with no barrier.
constexpr u64 kWorthThreads = 8'000;

// The cost of one owner's batch. Its mail is all that grows with the number of triangles, by up to
// 4 bytes a unit of cost, and past the upper limit it would leave the cache.
u64 batch_limit(const Job& job) {
  if (job.strategy == Strategy::kSplit) return cost_of_edge(20);
  const u64 bytes = std::min<u64>(job.memory_budget, 2 * job.edges);
  return std::clamp<u64>(bytes / (4 * job.team.size()), 20'000, 1'000'000);
}

}  // namespace

Rounds::Rounds(const Job& job, const Oriented& graph, u32* support, const Census& census)
    : job_(job),
      graph_(graph),
      support_(support),
      initial_(census),
      batch_limit_(batch_limit(job)),
      rows_(job.team, graph, support),
      fates_(graph.edges + 1),
      owners_(job.team.size()),
      mail_(job.team),
      breakers_(job.team),
      cliques_(job, graph, rows_, support, fates_.data()),
      near_(filled(job.team, graph.edges / kBlock + 1, true)),
      alive_(census.alive),
      indexed_(census.alive),
      chunks_before_(owners_.size() + 1) {
  job.team.for_each(graph.edges, [fates = fates_.data(), support](size_t e) {
    fates[e] = support[e] < kRemoved ? kStays : kGone;
  });
  fates_[graph.edges] = kGone;
  const auto list_blocks = [&](size_t index, unsigned) {
    mail_.for_each_run(index, graph.edges, [&](u32 begin, u32 end) {
      for (; begin < end; begin += kBlock) owners_[index].blocks.push_back(begin);
    });
  };
  job.team.run(owners_.size(), list_blocks, graph.edges > Team::kGrain);
}

Census Rounds::open_level(u32 level) {
  level_ = level;
  searched_ = 0;
  const bool all = level >= horizon_;
  if (all) horizon_ = level + 4 + level / 4;
  job_.team.run(
      owners_.size(), [&](size_t index, unsigned) { scan(owners_[index], all); },
      alive_ > Team::kGrain || job_.strategy == Strategy::kSplit);
  return tally();
}

Census Rounds::run_round() {
  if (frontier_ > 2 * searched_ && Cliques::worth_seeking(job_, frontier_, level_)) {
    searched_ = frontier_;
    remove_cliques();
    return tally();
  }
  if (5 * alive_ < 3 * indexed_) {
    rows_.drop_gone(job_.team, fates_.data());
    indexed_ = alive_;
  }
  job_.team.run(
      chunks_before_.back(), [&](size_t chunk, unsigned worker) { break_chunk(chunk, worker); },
      threaded_);
  mail_.deliver();
  job_.team.run(owners_.size(), [&](size_t index, unsigned) { settle(index); }, threaded_);
  return tally();
}

void Rounds::remove_cliques() {
  // A clique has about level^2 / 2 edges, so a thin sample of the frontier meets it often.
  std::vector<u32> seeds;
  for (const Owner& owner : owners_) {
    for (size_t i = owner.going; i < owner.queue.size(); i += level_ / 2 + 1) {
      seeds.push_back(rows_.tail_of(owner.queue[i]));
    }
  }
  const Cliques::Outcome outcome = cliques_.remove(std::move(seeds), level_);
  if (outcome.removed == 0) return;
  in_cliques_ += outcome.removed;
  owners_[0].removed += outcome.removed;
  owners_[0].support_removed += outcome.support_removed;
  for (const u32 edge : outcome.lowered) near_[edge / kBlock] = true;
  for (const u32 edge : outcome.fallen) owners_[mail_.owner_of(edge)].queue.push_back(edge);
  const auto close_up = [&](size_t index, unsigned) {
    Owner& owner = owners_[index];
    size_t kept = 0;
    for (size_t i = owner.going; i < owner.queue.size(); ++i) {
      const u32 edge = owner.queue[i];
      if (fates_[edge] != kGone) fates_[owner.queue[kept++] = edge] = kStays;
    }
    owner.queue.resize(kept);
    owner.waiting = 0;
    take_batch(owner);
  };
  job_.team.run(owners_.size(), close_up, threaded_);
}

// A vector scan of the live blocks is cheaper than keeping buckets in order at every decrement.
// Between scans of them all, it reads only those with a support below the horizon.
void Rounds::scan(Owner& owner, bool all) {
  const u32 level = level_, horizon = horizon_;
  size_t kept = 0;
  u32 least_of_all = horizon;
  for (const u32 block : owner.blocks) {
    bool& near = near_[block / kBlock];
    const u32 least = all || near ? job_.simd.least_of_64(support_ + block) : horizon;
    if (near != (least < horizon)) near = !near;
    owner.blocks[kept] = block;
    kept += least < kRemoved;
    least_of_all = std::min(least_of_all, least);
    if (least > level) continue;
    u32 found[kBlock], count = 0;
    for (u32 e = block; e < block + kBlock; ++e) {
      found[count] = e;
      count += support_[e] <= level;
    }
    owner.queue.insert(owner.queue.end(), found, found + count);
  }
  owner.blocks.resize(kept);
  owner.least = least_of_all;
  take_batch(owner);
}

void Rounds::break_chunk(size_t chunk, unsigned worker) {
  std::unique_ptr<Breaker>& breaker = breakers_[worker];
  if (!breaker) {
    breaker =
        std::make_unique<Breaker>(job_.simd, graph_, rows_, support_, fates_.data(), mail_, worker);
  }
  const auto first = std::upper_bound(chunks_before_.begin(), chunks_before_.end(), chunk) - 1;
  const Owner& owner = owners_[first - chunks_before_.begin()];
  const size_t begin = owner.going + (chunk - *first) * chunk_size_;
  breaker->remove(&owner.queue[begin],
                  static_cast<u32>(std::min(chunk_size_, owner.waiting - begin)));
}

void Rounds::settle(size_t index) {
  constexpr size_t kAhead = 48;
  Owner& owner = owners_[index];
  const u32 level = level_, within = horizon_ - 1;
  u32* support = support_;
  mail_.collect(index, [&](const u32* edges, size_t count) {
    for (size_t i = 0; i < count; ++i) {
      prefetch_to_write(support + edges[std::min(i + kAhead, count - 1)]);
      const u32 left = --support[edges[i]];
      if (left == level) owner.queue.push_back(edges[i]);
      if (left == within) near_[edges[i] / kBlock] = true;
    }
    owner.support_removed += count;
  });
  for (size_t i = owner.going; i < owner.waiting; ++i) {
    owner.support_removed += std::exchange(support[owner.queue[i]], kRemoved + level);
    fates_[owner.queue[i]] = kGone;
  }
  owner.removed += owner.waiting - owner.going;
  take_batch(owner);
}

void Rounds::take_batch(Owner& owner) {
  if (owner.waiting == owner.queue.size()) owner.queue.clear(), owner.waiting = 0;
  size_t i = owner.going = owner.waiting;
  u64 cost = 0;
  for (; i < owner.queue.size() && cost < batch_limit_; ++i) {
    fates_[owner.queue[i]] = kGoing;
    cost += cost_of_edge(support_[owner.queue[i]]);
  }
  owner.waiting = i;
  owner.batch_cost = cost;
}

// Sums up the owners, and plans the coming round.
Census Rounds::tally() {
  Census census{initial_.alive, 0, ~0u, initial_.support, rows_.vertices()};
  size_t going = 0;
  u64 cost = 0;
  for (const Owner& owner : owners_) {
    census.alive -= owner.removed;
    census.frontier += owner.queue.size() - owner.going;
    census.least = std::min(census.least, owner.least);
    census.support -= owner.support_removed;
    going += owner.waiting - owner.going;
    cost += owner.batch_cost;
  }
  census.mostly_cliques = 2 * in_cliques_ > initial_.alive - census.alive;
  alive_ = census.alive, frontier_ = census.frontier;
  threaded_ = cost > kWorthThreads || job_.strategy == Strategy::kSplit;
  // Several chunks a thread balance the load. Long chunks hide more cache misses.
  const size_t even_share = threaded_ && owners_.size() > 1 ? going / (6 * owners_.size()) : going;
  chunk_size_ = std::clamp<size_t>(even_share, 4, Breaker::kMaxEdges);
  for (size_t i = 0; i < owners_.size(); ++i) {
    const size_t batch = owners_[i].waiting - owners_[i].going;
    chunks_before_[i + 1] = chunks_before_[i] + (batch + chunk_size_ - 1) / chunk_size_;
  }
  return census;
}

}  // namespace gbtruss
