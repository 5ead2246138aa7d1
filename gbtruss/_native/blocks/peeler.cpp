#include "blocks/peeler.hpp"

namespace gbtruss::blocks {
namespace {

// The verdicts for one rank are a header, two words an announcement and three a reply.
enum Header { kReplies, kAnnounced, kWaiting, kHeaderSize };

// A smaller round is over before another thread has started.
constexpr size_t kWorthThreads = 512;

// Each message goes to the rank that holds its row, where row and column swap places.
template <class Emit>
void send_across(const Slab::Alarm& message, u32 ranks, Emit emit) {
  const u32 rank = message.row % ranks;
  emit(rank, message.column);
  emit(rank, message.row);
  emit(rank, static_cast<u32>(message.estimate));
}

}  // namespace

Peeler::Peeler(Team& team, const Simd& simd, size_t vertices, u64 edges, u32 rank, u32 ranks,
               Edges homes, Edges mirrors)
    : ranks_(ranks),
      edges_left_(edges),
      slabs_(team.size()),
      trussness_(filled<u32>(team, homes.entries.size, 0)) {
  team.run(threads(), [&](size_t s, unsigned) {
    const u32 first = rank + static_cast<u32>(s) * ranks;
    slabs_[s] = std::make_unique<Slab>(simd, vertices, first, ranks * threads(), homes, mirrors);
  });
}

Estimate Peeler::open_level(Team& team, Estimate level) {
  level_ = level;
  std::vector<Estimate> lowest(threads());
  const auto open = [&](size_t s, unsigned) { lowest[s] = slabs_[s]->open_level(level); };
  team.run(threads(), open, edges_left_ / ranks_ > 8 * Team::kGrain);
  return *std::min_element(lowest.begin(), lowest.end());
}

template <class Visit>
void Peeler::for_each_message(Span<u32> messages, Visit visit) {
  constexpr size_t kAtOnce = 512;
  Estimate* found[kAtOnce];
  for (size_t i = 0; i < messages.size; i += 3 * kAtOnce) {
    const Span<u32> some{&messages[i], std::min(3 * kAtOnce, messages.size - i)};
    for (const auto& slab : slabs_) slab->locate(some, found);
    for (size_t j = 0; j < some.size / 3; ++j) {
      const u32* words = &some[3 * j];
      visit(Slab::Alarm{words[0], words[1], static_cast<Estimate>(words[2])}, *found[j]);
    }
  }
}

Bins<u32> Peeler::alarms(Team& team) {
  std::vector<Slab::Alarm> raised;
  for (const auto& slab : slabs_) slab->take_alarms(raised);
  return sort_into_bins<u32>(team, raised.size(), ranks_, [&](size_t i, size_t end, auto emit) {
    for (; i < end; ++i) send_across(raised[i], ranks_, emit);
  });
}

Bins<u32> Peeler::verdicts(Team& team, Span<u32> alarms, size_t batch) {
  std::vector<Slab::Alarm> replies;
  std::vector<u32> replies_to(ranks_, 0);
  for_each_message(alarms, [&](const Slab::Alarm& alarm, Estimate& own) {
    const u32 row = alarm.row, column = alarm.column;
    const bool home = is_home(own);
    // If both sides have raised an alarm the edge must go, and its home says so.
    if (own <= level_ && !home) return;
    const i64 support = (i64{own} + alarm.estimate - 1) / 2;
    if (support <= level_) {
      own = kDoomed;
      doomed_.push_back(pair_of(row, column));
    } else {
      own = estimate_of(static_cast<u32>(support), home);
      replies.push_back({row, column, estimate_of(static_cast<u32>(support), !home)});
      ++replies_to[row % ranks_];
    }
  });
  const size_t announced = std::min(batch, doomed_.size()), waiting = doomed_.size() - announced;
  Bins<u32> verdicts = sort_into_bins<u32>(team, 1, ranks_, [&](size_t, size_t, auto emit) {
    for (u32 rank = 0; rank < ranks_; ++rank) {
      emit(rank, replies_to[rank]);
      emit(rank, static_cast<u32>(announced));
      emit(rank, static_cast<u32>(waiting));
      for (size_t i = waiting; i < doomed_.size(); ++i) {
        emit(rank, row_of(doomed_[i]));
        emit(rank, column_of(doomed_[i]));
      }
    }
    for (const Slab::Alarm& reply : replies) send_across(reply, ranks_, emit);
  });
  doomed_.resize(waiting);
  return verdicts;
}

bool Peeler::apply(Team& team, Span<u32> verdicts) {
  std::vector<Span<u32>> lists;
  u64 announced = 0, waiting = 0;
  for (const u32* at = verdicts.begin(); at < verdicts.end();) {
    const u32* header = at;
    lists.push_back({header + kHeaderSize, size_t{2} * header[kAnnounced]});
    const Span<u32> replies{lists.back().end(), size_t{3} * header[kReplies]};
    for_each_message(replies,
                     [](const Slab::Alarm& reply, Estimate& own) { own = reply.estimate; });
    at = replies.end();
    announced += header[kAnnounced];
    waiting += header[kWaiting];
  }
  if (announced + waiting == edges_left_) {
    // Nothing survives this level, so there is nothing to update.
    std::replace(trussness_.data(), trussness_.data() + trussness_.size(), u32{0},
                 static_cast<u32>(level_) + 2);
    edges_left_ = 0;
    return false;
  }
  const auto remove = [&](size_t s, unsigned) {
    for (const Span<u32> ends : lists) slabs_[s]->remove(ends, level_, trussness_.data());
  };
  team.run(threads(), remove, announced >= kWorthThreads);
  edges_left_ -= announced;
  return announced > 0;
}

u64 Peeler::triangles_broken() const {
  u64 broken = 0;
  for (const auto& slab : slabs_) broken += slab->triangles_broken();
  return broken;
}

}  // namespace gbtruss::blocks
