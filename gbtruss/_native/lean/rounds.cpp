// The lean form of peeling: every dying triangle is found again, and takes one from its other
// edges. It needs only the rows and their arrivals, so it suits any graph.
//
// The threads split a round by what they write to. An owner alone changes its edges' fates, its
// queues and its blocks, so those stay in its cache, and the search for triangles can go to
// whichever thread is free. A large frontier goes in batches, to keep the mail small.
#include "lean/rounds.hpp"

namespace gbtruss::lean {
namespace {

constexpr u32 kScanBlock = 64;
// A round that costs less runs on the calling thread, with no barrier.
constexpr u64 kWorthThreads = 8'000;
// The cost of one thread's batches. Their mail takes under 2 bytes a unit, and so stays in the
// cache.
constexpr u64 kBatchCost = 400'000;

// A few threads have one owner each, whose long runs keep a row's letters together. Many need more
// owners to even out the steps, and short runs to part the hubs' few rows.
bool has_few_threads(const Job& job) {
  return job.team.size() <= 4 && job.strategy == Strategy::kAuto;
}

}  // namespace

Rounds::Rounds(const Job& job, const Oriented& graph, u32* support, const Census& census)
    : job_(job),
      graph_(graph),
      support_(support),
      initial_(census),
      index_(job.team, graph, support),
      owners_(has_few_threads(job) ? job.team.size() : std::min(4 * job.team.size(), 1024u)),
      mail_(job.team, static_cast<unsigned>(owners_.size()), has_few_threads(job) ? 12 : 8),
      breakers_(job.team),
      cliques_(job, graph, index_, support),
      near_(filled(job.team, graph.edges / kScanBlock + 1, true)),
      alive_(census.alive),
      chunks_before_(owners_.size() + 1) {
  const auto list_blocks = [&](size_t index, unsigned) {
    mail_.for_each_run(index, graph.edges, [&](u32 begin, u32 end) {
      for (; begin < end; begin += kScanBlock) owners_[index].blocks.push_back(begin);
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
    drain();
    remove_cliques();
  } else {
    step();
  }
  return tally();
}

Census Rounds::drain() {
  draining_ = true;
  Census census;
  do step(), census = tally();
  while (chunks_before_.back() > 0);
  draining_ = false;
  return census;
}

void Rounds::step() {
  for (size_t i = 0; job_.order && i < owners_.size(); ++i) {
    const Owner& owner = owners_[i];
    for (size_t j = 0; j < owner.fresh; ++j) *(*job_.order)++ = graph_.old_edge[owner.batch[j]];
  }
  job_.team.run(
      chunks_before_.back(), [&](size_t chunk, unsigned worker) { break_chunk(chunk, worker); },
      threaded_);
  mail_.deliver();
  job_.team.run(owners_.size(), [&](size_t index, unsigned) { settle(index); }, threaded_);
}

void Rounds::remove_cliques() {
  // A clique has about level^2 / 2 edges, so a thin sample of the frontier meets it often.
  std::vector<u32> seeds;
  for (const Owner& owner : owners_) {
    for (size_t i = 0; i < owner.due.size(); i += level_ / 2 + 1) {
      seeds.push_back(index_.tail_of(owner.due[i]));
    }
  }
  const Cliques::Outcome outcome = cliques_.remove(std::move(seeds), level_);
  if (outcome.removed == 0) return;
  in_cliques_ += outcome.removed;
  owners_[0].removed += outcome.removed;
  owners_[0].letters += 2 * outcome.triangles;
  for (const u32 edge : outcome.lowered) near_[edge / kScanBlock] = true;
  for (const u32 edge : outcome.fallen) owners_[mail_.owner_of(edge)].due.push_back(edge);
  const auto close_up = [&](size_t index, unsigned) {
    std::deque<u32>& due = owners_[index].due;
    const auto gone = [&](u32 edge) { return support_[edge] >= kRemoved; };
    due.erase(std::remove_if(due.begin(), due.end(), gone), due.end());
  };
  job_.team.run(owners_.size(), close_up, frontier_ > Team::kGrain);
}

// A vector scan of the live blocks is cheaper than keeping buckets in order at every decrement.
// Between scans of them all, it reads only those with a support below the horizon.
void Rounds::scan(Owner& owner, bool all) {
  const u32 level = level_, horizon = horizon_;
  size_t kept = 0;
  u32 least_of_all = horizon;
  for (const u32 block : owner.blocks) {
    bool& near = near_[block / kScanBlock];
    const u32 least = all || near ? job_.simd.least_of_64(support_ + block) : horizon;
    if (near != (least < horizon)) near = !near;
    owner.blocks[kept] = block;
    kept += least < kRemoved;
    least_of_all = std::min(least_of_all, least);
    if (least > level) continue;
    u32 found[kScanBlock], count = 0;
    for (u32 e = block; e < block + kScanBlock; ++e) {
      found[count] = e;
      count += support_[e] <= level;
    }
    for (u32 i = 0; i < count; ++i) owner.due.push_back(found[i]);
  }
  owner.blocks.resize(kept);
  owner.least = least_of_all;
}

void Rounds::break_chunk(size_t chunk, unsigned worker) {
  std::unique_ptr<Breaker>& breaker = breakers_[worker];
  if (!breaker) {
    breaker = std::make_unique<Breaker>(job_.simd, index_, graph_.rows(), support_, mail_, worker);
  }
  const auto first = std::upper_bound(chunks_before_.begin(), chunks_before_.end(), chunk) - 1;
  const Owner& owner = owners_[first - chunks_before_.begin()];
  const size_t begin = (chunk - *first) * chunk_size_;
  const size_t end = std::min(begin + chunk_size_, owner.batch.size());
  breaker->run(&owner.batch[begin], static_cast<u32>(end - begin),
               static_cast<u32>(std::clamp(owner.fresh, begin, end) - begin));
}

void Rounds::settle(size_t index) {
  constexpr size_t kAhead = 128;
  Owner& owner = owners_[index];
  const u32 level = level_, within = horizon_ - 1;
  u32* support = support_;
  mail_.collect(index, [&](const u32* edges, size_t count) {
    for (size_t i = 0; i < std::min(kAhead, count); ++i) prefetch_to_write(support + edges[i]);
    for (size_t i = 0; i < count; ++i) {
      prefetch_to_write(support + edges[std::min(i + kAhead, count - 1)]);
      const u32 left = --support[edges[i]];
      if (left == level) owner.due.push_back(edges[i]);
      if (left == within) near_[edges[i] / kScanBlock] = true;
    }
    owner.letters += count;
  });
  for (const u32 edge : owner.batch) {
    if (support[edge] > 0) {
      owner.going.push_back(edge);
      continue;
    }
    support[edge] = kRemoved + level;
    index_.set_fate(edge, kGone);
    ++owner.removed;
  }
  take_batch(owner);
}

// An edge that finishes early breaks triangles that a fan would have broken for less. But waiting
// for the last few fans would add rounds.
void Rounds::take_batch(Owner& owner) {
  const u64 cost = job_.strategy == Strategy::kSplit ? 0 : kBatchCost * job_.team.size();
  const u64 most = cost / owners_.size() / cost_of_edge(level_) + 2;
  owner.batch.clear();
  const auto take = [&](std::deque<u32>& edges, Fate fate) {
    for (; !edges.empty() && owner.batch.size() < most; edges.pop_front()) {
      index_.set_fate(edges.front(), fate);
      owner.batch.push_back(edges.front());
    }
  };
  const u64 few = job_.strategy == Strategy::kAuto ? kWorthThreads / cost_of_edge(level_) : 0;
  const bool finishes = draining_ || owner.due.size() <= owner.going.size() / 16 + few;
  if (!draining_) take(owner.due, finishes ? kFinishing : kGoing);
  owner.fresh = owner.batch.size();
  if (finishes) take(owner.going, kFinishing);
}

// Sums up the owners, and plans the coming round.
Census Rounds::tally() {
  Census census{initial_.alive, 0, ~0u, initial_.support, in_cliques_};
  size_t batched = 0;
  u64 letters = 0;
  for (const Owner& owner : owners_) {
    census.alive -= owner.removed;
    census.frontier += owner.due.size() + owner.going.size() + owner.batch.size();
    census.least = std::min(census.least, owner.least);
    letters += owner.letters;
    batched += owner.batch.size();
  }
  census.support -= letters / 2 * 3;
  alive_ = census.alive, frontier_ = census.frontier;
  threaded_ = frontier_ * cost_of_edge(level_) > kWorthThreads || job_.strategy == Strategy::kSplit;
  // Several chunks a thread balance the load. Long chunks hide more cache misses.
  const size_t share = threaded_ && owners_.size() > 1 ? batched / (6 * owners_.size()) : batched;
  chunk_size_ = std::clamp<size_t>(share, 2, Breaker::kMaxEdges);
  for (size_t i = 0; i < owners_.size(); ++i) {
    const size_t chunks = (owners_[i].batch.size() + chunk_size_ - 1) / chunk_size_;
    chunks_before_[i + 1] = chunks_before_[i] + chunks;
  }
  return census;
}

}  // namespace gbtruss::lean
