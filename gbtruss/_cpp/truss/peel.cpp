// Each round has two parallel steps, and no atomic operation on an edge:
//
//   break   any thread finds the triangles of the Going edges and posts their other edges;
//   settle  each owner applies its mail, queues the edges that fall to the level, and marks its
//           next batch Going.
//
// Supports stay exact, so the search for an edge's triangles stops at the last one.
#include "truss/peel.hpp"

#include <memory>
#include <optional>

#include "truss/breaker.hpp"

namespace gbtruss {
namespace {

constexpr u32 kBlock = 64;

// Rough costs in nanoseconds. Only their ratios matter.
constexpr u64 kPeelEdge = 60, kPeelTriangle = 5;
constexpr u64 kRecountEdge = 40, kRecountSupport = 1;
constexpr u64 kWorthThreads = 8'000;
constexpr u64 kBatch = 1'000'000;  // for one owner; keeps a round's mail in cache

struct alignas(64) Owner {
  std::vector<u32> blocks;  // those that may still hold an edge
  std::vector<u32> queue;   // [going, waiting) are Going; the rest wait for a later round
  size_t going = 0, waiting = 0;
  u64 batch_cost = 0;
  u64 removed = 0, support_removed = 0;
};

class Peeler {
 public:
  Peeler(const Job& job, Oriented& graph, u32* support, u32& level)
      : job_(job),
        team_(job.team),
        graph_(graph),
        support_(support),
        level_(level),
        owners_(team_.size()),
        mail_(team_.size()),
        breakers_(team_),
        chunks_before_(team_.size() + 1) {}

  bool run(u32 last) {
    remove_unsupported();
    if (alive_ == 0 || level_ > last) return true;
    if (const u64 frontier = count_frontier(); worth_recounting(frontier)) return abandon(frontier);
    build_index();
    while (level_ <= last && alive_ > 0) {
      u64 frontier = scan();
      for (; frontier > 0; frontier = tally()) {
        if (worth_recounting(frontier)) return abandon(frontier);
        break_triangles();
        settle();
      }
      rise_to(level_ + 1);
    }
    return true;
  }

 private:
  // Edges without support break no triangle. Also rises to the first level that has work.
  void remove_unsupported() {
    PerWorker<u64> alive(team_), total(team_);
    PerWorker<u32> least_inverted(team_);
    team_.for_ranges(graph_.edges, Team::kGrain, [&](size_t e, size_t end, unsigned worker) {
      const u32 mark = kRemoved + level_;
      u32 count = 0, least = ~0u;
      u64 sum = 0;
      for (; e < end; ++e) {
        const u32 support = support_[e], marked = support ? support : mark;
        count += support > 0;
        sum += support;
        least = std::min(least, marked);
        support_[e] = marked;
      }
      alive[worker] += count;
      total[worker] += sum;
      least_inverted[worker] = std::max(least_inverted[worker], ~least);
    });
    alive_ = initially_alive_ = indexed_ = alive.sum();
    total_support_ = initial_support_ = total.sum();
    u32 least = ~0u;
    for (unsigned w = 0; w < team_.size(); ++w) least = std::min(least, ~least_inverted[w]);
    if (alive_ > 0) rise_to(std::max(least, level_));
  }

  void rise_to(u32 level) {
    job_.timings.end_level(level_);
    level_ = level;
  }

  u64 count_frontier() {
    PerWorker<u64> count(team_);
    team_.for_ranges(graph_.edges, Team::kGrain, [&](size_t begin, size_t end, unsigned worker) {
      count[worker] += std::count_if(support_ + begin, support_ + end,
                                     [level = level_](u32 s) { return s <= level; });
    });
    return count.sum();
  }

  bool worth_recounting(u64 frontier) const {
    if (frontier == alive_ || job_.strategy == Strategy::kRecount) return true;
    if (job_.strategy != Strategy::kAuto) return false;
    const u64 survivors = alive_ - frontier;
    const u64 left = total_support_ - std::min(total_support_, frontier * level_);
    return frontier * (kPeelEdge + kPeelTriangle * level_) >
           survivors * kRecountEdge + left * kRecountSupport;
  }

  bool abandon(u64 frontier) {
    team_.for_ranges(graph_.edges, Team::kGrain, [&](size_t e, size_t end, unsigned) {
      const u32 level = level_;
      for (; e < end; ++e) support_[e] = support_[e] <= level ? kRemoved + level : support_[e];
    });
    return frontier == alive_;
  }

  void build_index() {
    job_.timings.end_phase("peel");
    rows_.emplace(team_, graph_, support_);
    graph_.incoming = {};
    fates_ = Buffer<Fate>(graph_.edges + 1);
    fates_[graph_.edges] = kGone;
    team_.for_each(graph_.edges, [fates = fates_.data(), support = support_](size_t e) {
      fates[e] = support[e] < kRemoved ? kStays : kGone;
    });
    for (u32 block = 0; size_t{block} * kBlock < graph_.edges; ++block) {
      owners_[mail_.owner_of(block * kBlock)].blocks.push_back(block);
    }
    job_.timings.end_phase("index");
  }

  // Queues the edges at the level, and returns their number.
  u64 scan() {
    const auto scan_blocks = [&](size_t index, unsigned) {
      Owner& owner = owners_[index];
      size_t kept = 0;
      for (const u32 block : owner.blocks) {
        const u32 least = job_.simd.least_of_64(support_ + block * kBlock);
        owner.blocks[kept] = block;
        kept += least < kRemoved;
        if (least <= level_) queue_from(block, owner.queue);
      }
      owner.blocks.resize(kept);
      take_batch(owner);
    };
    team_.run(owners_.size(), scan_blocks, alive_ > Team::kGrain || split());
    return tally();
  }

  void queue_from(u32 block, std::vector<u32>& queue) const {
    u32 found[kBlock], count = 0;
    for (u32 e = block * kBlock; e < (block + 1) * kBlock; ++e) {
      found[count] = e;
      count += support_[e] <= level_;
    }
    queue.insert(queue.end(), found, found + count);
  }

  void take_batch(Owner& owner) {
    const u64 limit = split() ? 3 * kPeelEdge : kBatch;
    if (owner.waiting == owner.queue.size()) owner.queue.clear(), owner.waiting = 0;
    size_t i = owner.going = owner.waiting;
    u64 cost = 0;
    for (; i < owner.queue.size() && cost < limit; ++i) {
      fates_[owner.queue[i]] = kGoing;
      cost += kPeelEdge + kPeelTriangle * support_[owner.queue[i]];
    }
    owner.waiting = i;
    owner.batch_cost = cost;
  }

  // Sums up the owners, and returns the number of queued edges.
  u64 tally() {
    u64 frontier = 0, going = 0;
    alive_ = initially_alive_, total_support_ = initial_support_, round_cost_ = 0;
    for (const Owner& owner : owners_) {
      frontier += owner.queue.size() - owner.going;
      going += owner.waiting - owner.going;
      alive_ -= owner.removed;
      total_support_ -= owner.support_removed;
      round_cost_ += owner.batch_cost;
    }
    chunk_ = static_cast<u32>(std::clamp<u64>(going / (6 * owners_.size()), 2, Breaker::kMaxEdges));
    for (size_t i = 0; i < owners_.size(); ++i) {
      chunks_before_[i + 1] =
          chunks_before_[i] + (owners_[i].waiting - owners_[i].going + chunk_ - 1) / chunk_;
    }
    job_.advance(job_.edges - alive_);
    return frontier;
  }

  bool split() const { return job_.strategy == Strategy::kSplit; }
  bool threaded() const { return round_cost_ > kWorthThreads || split(); }

  void break_triangles() {
    if (5 * alive_ < 3 * indexed_) {
      rows_->drop_gone(team_, fates_.data());
      indexed_ = alive_;
    }
    const auto break_chunk = [&](size_t chunk, unsigned worker) {
      const size_t index = std::upper_bound(chunks_before_.begin(), chunks_before_.end(), chunk) -
                           chunks_before_.begin() - 1;
      const Owner& owner = owners_[index];
      const size_t begin = owner.going + (chunk - chunks_before_[index]) * chunk_;
      if (!breakers_[worker])
        breakers_[worker] = std::make_unique<Breaker>(job_.simd, graph_, *rows_, support_,
                                                      fates_.data(), mail_, worker);
      breakers_[worker]->remove(&owner.queue[begin],
                                static_cast<u32>(std::min<size_t>(chunk_, owner.waiting - begin)));
    };
    team_.run(chunks_before_.back(), break_chunk, threaded());
  }

  void settle() {
    const auto settle_owner = [&](size_t index, unsigned) {
      Owner& owner = owners_[index];
      const u32 level = level_;
      u32* support = support_;
      mail_.collect(index, [&](const u32* edges, size_t count) {
        for (size_t i = 0; i < count; ++i) {
          prefetch(support + edges[std::min(i + 48, count - 1)]);
          if (--support[edges[i]] == level) owner.queue.push_back(edges[i]);
        }
        owner.support_removed += count;
      });
      for (size_t i = owner.going; i < owner.waiting; ++i) {
        owner.support_removed += std::exchange(support[owner.queue[i]], kRemoved + level);
        fates_[owner.queue[i]] = kGone;
      }
      owner.removed += owner.waiting - owner.going;
      take_batch(owner);
    };
    team_.run(owners_.size(), settle_owner, threaded());
  }

  const Job& job_;
  Team& team_;
  Oriented& graph_;
  u32* const support_;
  u32& level_;
  std::optional<Neighbourhoods> rows_;
  Buffer<Fate> fates_;
  std::vector<Owner> owners_;
  Mail mail_;
  PerWorker<std::unique_ptr<Breaker>> breakers_;
  std::vector<size_t> chunks_before_;
  u32 chunk_ = 0;
  u64 initially_alive_ = 0, alive_ = 0, indexed_ = 0;
  u64 initial_support_ = 0, total_support_ = 0, round_cost_ = 0;
};

}  // namespace

bool peel(const Job& job, Oriented& graph, u32* support, u32& level, u32 last) {
  return Peeler(job, graph, support, level).run(last);
}

}  // namespace gbtruss
