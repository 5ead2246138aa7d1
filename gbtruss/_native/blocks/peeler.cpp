#include "blocks/peeler.hpp"

#include "blocks/packing.hpp"

namespace gbtruss::blocks {
namespace {

// The verdicts for one rank are a header, three words a reply, and the announcements. Those are
// most of the traffic, so they are packed: 1 + the row, and the column's number at the sender.
enum Header { kReplies, kAnnounced, kWaiting, kHeaderSize };

// A smaller round is over before another thread has started.
constexpr size_t kWorthThreads = 512;

// Audiences are listed afresh when only this part of their edges is left.
constexpr double kStale = 0.75;

// Set in the first word of a message that an audience follows. Vertices are below 2^31.
constexpr u32 kWithAudience = u32{1} << 31;

// Each message goes to the rank that holds its row, where row and column swap places.
template <class Emit>
void send_across(const Slab::Alarm& message, Span<u32> audience, Divisor ranks, Emit emit) {
  const u32 rank = message.row % ranks;
  emit(rank, message.column | (audience.size ? kWithAudience : 0));
  emit(rank, message.row);
  emit(rank, static_cast<u32>(message.estimate));
  for (const u32 word : audience) emit(rank, word);
}

}  // namespace

Peeler::Peeler(Team& team, const Simd& simd, size_t vertices, u64 edges, u32 rank, u32 ranks,
               Edges homes, Edges mirrors)
    : ranks_(ranks),
      row_bits_(bits_to_hold(vertices)),
      column_bits_(bits_to_hold(vertices / ranks)),
      edges_(edges),
      edges_left_(edges),
      slabs_(team.size()),
      audiences_(vertices, ranks),
      trussness_(filled<u32>(team, homes.entries.size, 0)) {
  team.run(threads(), [&](size_t s, unsigned) {
    const u32 first = rank + static_cast<u32>(s) * ranks;
    slabs_[s] = std::make_unique<Slab>(simd, vertices, first, ranks * threads(), homes, mirrors);
  });
  refresh_audiences(team);
}

void Peeler::refresh_audiences(Team& team) {
  if (!audiences_.worth_listing()) return;
  audiences_.clear();
  team.run(threads(), [&](size_t s, unsigned) { slabs_[s]->enlist(audiences_); }, worth_a_team());
  edges_at_refresh_ = edges_left_;
}

Estimate Peeler::open_level(Team& team, Estimate level) {
  level_ = level;
  std::vector<Estimate> lowest(threads());
  const auto open = [&](size_t s, unsigned) { lowest[s] = slabs_[s]->open_level(level); };
  team.run(threads(), open, worth_a_team());
  return *std::min_element(lowest.begin(), lowest.end());
}

template <class Visit>
void Peeler::for_each_message(Span<u32> messages, Visit visit) {
  constexpr size_t kAtOnce = 512;
  Slab::Alarm some[kAtOnce];
  const u32* audiences[kAtOnce];
  Estimate* found[kAtOnce];
  for (const u32* at = messages.begin(); at < messages.end();) {
    size_t count = 0;
    for (; count < kAtOnce && at < messages.end(); ++count) {
      some[count] = {at[0] & ~kWithAudience, at[1], static_cast<Estimate>(at[2])};
      audiences[count] = at[0] & kWithAudience ? at + 3 : nullptr;
      at += audiences[count] ? 3 + audiences_.words() : 3;
    }
    for (const auto& slab : slabs_) slab->locate({some, count}, found);
    for (size_t i = 0; i < count; ++i) visit(some[i], audiences[i], *found[i]);
  }
}

Bins<u32> Peeler::alarms(Team& team) {
  std::vector<Slab::Alarm> raised;
  for (const auto& slab : slabs_) slab->take_alarms(raised);
  return sort_into_bins<u32>(
      team, raised.size(), ranks_.value, [&](size_t i, size_t end, auto emit) {
        for (; i < end; ++i) {
          const u32 own = raised[i].column, words = audiences_.words();
          const Span<u32> audience{audiences_.of(own), audiences_.worth_sending(own) ? words : 0};
          send_across(raised[i], audience, ranks_, emit);
        }
      });
}

template <class Visit>
void Peeler::for_each_listener(size_t doomed, Visit visit) const {
  for (u32 w = 0, words = audiences_.words(); w < words; ++w) {
    for (u32 bits = listeners_[doomed * words + w]; bits; bits &= bits - 1) {
      visit(32 * w + lowest_one(bits));
    }
  }
}

size_t Peeler::fitting(size_t quota) const {
  if (doomed_.size() <= quota) return doomed_.size();
  std::vector<size_t> told(ranks_.value, 0);
  size_t next = doomed_.size();
  for (bool full = false; next > 0 && !full;) {
    for_each_listener(--next, [&](u32 rank) { full |= ++told[rank] >= quota; });
  }
  return doomed_.size() - next;
}

Bins<u32> Peeler::verdicts(Team& team, Span<u32> alarms, size_t quota) {
  const u32 ranks = ranks_.value;
  std::vector<Slab::Alarm> replies;
  std::vector<u32> replies_to(ranks, 0);
  for_each_message(alarms, [&](const Slab::Alarm& alarm, const u32* audience, Estimate& own) {
    const u32 row = alarm.row, column = alarm.column;
    const bool home = is_home(own);
    // If both sides have raised an alarm the edge must go, and its home says so.
    if (own <= level_ && !home) return;
    const i64 support = (i64{own} + alarm.estimate - 1) / 2;
    if (support <= level_) {
      own = kDoomed;
      doomed_.push_back(pair_of(row, column));
      audiences_.append_listeners(row, audience, column, listeners_);
    } else {
      own = estimate_of(static_cast<u32>(support), home);
      replies.push_back({row, column, estimate_of(static_cast<u32>(support), !home)});
      ++replies_to[row % ranks_];
    }
  });
  const size_t waiting = doomed_.size() - fitting(quota);
  Bins<u32> verdicts = sort_into_bins<u32>(team, 1, ranks, [&](size_t, size_t, auto emit) {
    for (u32 rank = 0; rank < ranks; ++rank) {
      emit(rank, replies_to[rank]);
      emit(rank, static_cast<u32>(doomed_.size() - waiting));
      emit(rank, static_cast<u32>(waiting));
    }
    for (const Slab::Alarm& reply : replies) send_across(reply, {}, ranks_, emit);
    std::vector<Packer> packers(ranks);
    const auto to = [&](u32 rank) { return [&emit, rank](u32 word) { emit(rank, word); }; };
    for (size_t i = waiting; i < doomed_.size(); ++i) {
      const u32 row = row_of(doomed_[i]), own_column = column_of(doomed_[i]) / ranks_;
      for_each_listener(i, [&](u32 rank) {
        packers[rank].put(row + 1, row_bits_, to(rank));
        packers[rank].put(own_column, column_bits_, to(rank));
      });
    }
    for (u32 rank = 0; rank < ranks; ++rank) packers[rank].finish(to(rank));
  });
  doomed_.resize(waiting);
  listeners_.resize(waiting * audiences_.words());
  return verdicts;
}

bool Peeler::apply(Team& team, Span<u32> verdicts, const std::vector<size_t>& lengths) {
  Buffer<u32> ends(2 * (32 * verdicts.size / (row_bits_ + column_bits_) + lengths.size()));
  u64 announced = 0, waiting = 0, heard = 0;
  const u32* header = verdicts.begin();
  for (u32 sender = 0; sender < lengths.size(); ++sender) {
    const Span<u32> replies{header + kHeaderSize, size_t{3} * header[kReplies]};
    for_each_message(
        replies, [](const Slab::Alarm& reply, const u32*, Estimate& own) { own = reply.estimate; });
    Unpacker edges({replies.end(), lengths[sender] - kHeaderSize - replies.size});
    for (u32 row; (row = edges.take(row_bits_)) != 0; ++heard) {
      ends[2 * heard] = row - 1;
      ends[2 * heard + 1] = edges.take(column_bits_) * ranks_.value + sender;
    }
    announced += header[kAnnounced];
    waiting += header[kWaiting];
    header += lengths[sender];
  }
  heard_ += heard;
  if (announced + waiting == edges_left_) {
    // Nothing survives this level, so there is nothing to update.
    std::replace(trussness_.data(), trussness_.data() + trussness_.size(), u32{0},
                 static_cast<u32>(level_) + 2);
    edges_left_ = 0;
    return false;
  }
  const auto remove = [&](size_t s, unsigned) {
    slabs_[s]->remove({ends.data(), 2 * heard}, level_, trussness_.data());
  };
  team.run(threads(), remove, heard >= kWorthThreads);
  edges_left_ -= announced;
  if (edges_left_ < kStale * static_cast<double>(edges_at_refresh_)) refresh_audiences(team);
  return announced > 0;
}

u64 Peeler::triangles_broken() const {
  u64 broken = 0;
  for (const auto& slab : slabs_) broken += slab->triangles_broken();
  return broken;
}

}  // namespace gbtruss::blocks
