// Removing edges from a slab.
#include <algorithm>

#include "blocks/slab.hpp"

namespace gbtruss::blocks {

// The intersections of one round.
struct Slab::Peeling {
  static constexpr size_t kAhead = 4;  // ends, that is two edges

  Slab& slab;
  const Estimate level;

  void weaken(u32 row, u32 entry) {
    const Estimate left = slab.estimates_[entry] -= 2;
    if (static_cast<u32>(level) - static_cast<u32>(left) < 2) {
      slab.alarms_.push_back(pair_of(row, slab.columns_[entry]));
    }
  }

  void break_triangle(u32 a, u32 in_a, u32 b, u32 in_b) {
    weaken(a, in_a);
    weaken(b, in_b);
    ++slab.broken_;
  }

  // Row a's head is no wider than row b's.
  void intersect(u32 a, u32 b) {
    const Row one = slab.rows_[a], other = slab.rows_[b];
    const u64 *live_a = &slab.live_[one.word], *live_b = &slab.live_[other.word];
    const CountedWord *head_a = &slab.heads_[one.word], *head_b = &slab.heads_[other.word];
    const u32* columns = slab.columns_.data();
    const Estimate* estimates = slab.estimates_.data();
    u32 *hits = slab.hits_.data(), *other_hits = hits + kHits + 32;

    // Hits are listed without branches, since no predictor can learn them, and then visited.
    const u32 words = std::min(one.live_words, other.live_words);
    for (u32 w = 0; w < words;) {
      u32 count = 0;
      for (const u32 stop = std::min(words, w + kHits); w < stop; ++w) {
        hits[count] = w;
        count += (live_a[w] & live_b[w]) != 0;
      }
      for (u32 i = 0; i < count; ++i) {
        prefetch(estimates + head_a[hits[i]].before);
        prefetch(estimates + head_b[hits[i]].before);
      }
      for (u32 i = 0; i < count; ++i) {
        const CountedWord word_a = head_a[hits[i]], word_b = head_b[hits[i]];
        u64 common = live_a[hits[i]] & live_b[hits[i]];
        do {
          const u64 member = common & (0 - common);
          break_triangle(a, word_a.index(member), b, word_b.index(member));
          common ^= member;
        } while (common);
      }
    }

    u32 at = one.tail;
    while (at < one.end && columns[at] / 64 < other.live_words) {
      u32 count = 0;
      const u32 stop = at + std::min(one.end - at, kHits);
      for (; at < stop && columns[at] / 64 < other.live_words; ++at) {
        hits[count] = at;
        count += live_b[columns[at] / 64] >> columns[at] % 64 & 1;
      }
      for (u32 i = 0; i < count; ++i) {
        if (estimates[hits[i]] == kDead) continue;
        const u32 column = columns[hits[i]];
        break_triangle(a, hits[i], b, head_b[column / 64].index(bit_of(column)));
      }
    }

    RowPair tails{at, one.end, other.tail, other.end};
    if (tails.done()) return;
    if (tails.a_end - tails.a > tails.b_end - tails.b) {
      tails = {tails.b, tails.b_end, tails.a, tails.a_end};
      std::swap(a, b);
    }
    const auto visit = [&](u32 in_a, u32 in_b) {
      if (estimates[in_a] != kDead && estimates[in_b] != kDead) break_triangle(a, in_a, b, in_b);
    };
    if ((tails.b_end - tails.b) / kLopsided > tails.a_end - tails.a) {
      const u32 *next = columns + tails.b, *end = columns + tails.b_end;
      for (at = tails.a; at < tails.a_end; ++at) {
        if ((next = std::lower_bound(next, end, columns[at])) == end) break;
        if (*next == columns[at]) visit(at, static_cast<u32>(next - columns));
      }
      return;
    }
    while (!tails.done()) {
      const u32 count = slab.simd_.intersect(columns, columns, tails, kHits, hits, other_hits);
      for (u32 i = 0; i < count; ++i) visit(hits[i], other_hits[i]);
    }
  }

  void prefetch_row(u32 vertex, u32 other) const {
    if (!slab.present_.contains(vertex)) return;
    const Row& row = slab.rows_[slab.present_.index(vertex)];
    prefetch(&slab.live_[row.word]);
    prefetch(&slab.heads_[row.word]);
    prefetch(&slab.estimates_[row.begin]);
    prefetch(&slab.columns_[row.tail]);
    prefetch(&slab.estimates_[row.tail]);
    slab.prefetch_entry(row, other / slab.stride_);
  }

  void remove(Span<u32> ends, u32* trussness) {
    const VertexSet& present = slab.present_;
    const u32 value = static_cast<u32>(level) + 2;
    for (size_t i = 0; i < ends.size; i += 2) {
      for (size_t end = i + 2 * kAhead; end < std::min(ends.size, i + 2 * kAhead + 2); ++end) {
        prefetch(slab.rows_.data() + present.index(ends[end]));
      }
      if (i + kAhead < ends.size) {
        prefetch_row(ends[i + kAhead], ends[i + kAhead + 1]);
        prefetch_row(ends[i + kAhead + 1], ends[i + kAhead]);
      }
      const u32 u = ends[i], v = ends[i + 1];
      if (slab.holds(v)) slab.kill(slab.rows_[present.index(u)], v, value, trussness);
      if (slab.holds(u)) slab.kill(slab.rows_[present.index(v)], u, value, trussness);
      if (!present.contains(u) || !present.contains(v)) continue;
      u32 a = present.index(u), b = present.index(v);
      if (slab.rows_[a].words > slab.rows_[b].words) std::swap(a, b);
      intersect(a, b);
    }
  }

  Estimate scan(u32 row, u32 begin, u32 end) {
    const Estimate* estimates = slab.estimates_.data();
    Estimate lowest = kDead;
    for (size_t at = begin; at < end; ++at) lowest = std::min(lowest, estimates[at]);
    if (lowest > level) return lowest;
    for (u32 at = begin; at < end; ++at) {
      if (estimates[at] <= level) slab.alarms_.push_back(pair_of(row, slab.columns_[at]));
    }
    return lowest;
  }

  Estimate open_level() {
    Estimate lowest = kDead;
    size_t kept = 0;
    for (const u32 r : slab.live_rows_) {
      const Row& row = slab.rows_[r];
      if (row.live_words == 0 && row.tail == row.end) continue;
      slab.live_rows_[kept++] = r;
      const u32 live_end =
          row.live_words < row.words ? slab.heads_[row.word + row.live_words].before : row.tail;
      lowest = std::min({lowest, scan(r, row.begin, live_end), scan(r, row.tail, row.end)});
    }
    slab.live_rows_.resize(kept);
    return lowest;
  }
};

namespace {

// Plain x86-64 cannot even count bits, so the job is compiled a second time for newer processors.
#ifdef GBTRUSS_X86
template <class Job>
__attribute__((target("avx2,popcnt"), flatten)) auto with_avx2(Job job) {
  return job();
}
#endif

template <class Job>
auto at_best_speed([[maybe_unused]] const Simd& simd, Job job) {
#ifdef GBTRUSS_X86
  if (&simd != &kPortable) return with_avx2(job);
#endif
  return job();
}

}  // namespace

Estimate Slab::open_level(Estimate level) {
  return at_best_speed(simd_, [&] { return Peeling{*this, level}.open_level(); });
}

void Slab::remove(Span<u32> ends, Estimate level, u32* trussness) {
  at_best_speed(simd_, [&] { Peeling{*this, level}.remove(ends, trussness); });
}

// Each step of a look-up misses the cache, so one step is taken for a whole batch at a time.
void Slab::locate(Span<Alarm> messages, Estimate** found) {
  at_best_speed(simd_, [&] {
    struct Wanted {
      const Row* row;
      u32 column;
      size_t message;
    } batch[kBatch];
    for (size_t i = 0; i < messages.size;) {
      u32 count = 0;
      for (; i < messages.size && count < kBatch; ++i) {
        if (!holds(messages[i].column)) continue;
        batch[count] = {&rows_[present_.index(messages[i].row)], messages[i].column / stride_, i};
        prefetch(batch[count++].row);
      }
      for (u32 j = 0; j < count; ++j) prefetch_entry(*batch[j].row, batch[j].column);
      for (u32 j = 0; j < count; ++j) {
        prefetch(found[batch[j].message] = &estimates_[find(*batch[j].row, batch[j].column)]);
      }
    }
  });
}

void Slab::prefetch_entry(const Row& row, u32 column) const {
  if (column / 64 < row.words) {
    prefetch(&heads_[row.word + column / 64]);
  } else {
    prefetch(&columns_[row.tail]);
    prefetch(&columns_[row.tail + (row.end - row.tail) / 2]);
  }
}

void Slab::take_alarms(std::vector<Alarm>& alarms) {
  at_best_speed(simd_, [&] {
    u32 places[kBatch];
    for (size_t i = 0; i < alarms_.size(); i += kBatch) {
      const Span<Pair> batch{&alarms_[i], std::min<size_t>(kBatch, alarms_.size() - i)};
      for (const Pair alarm : batch) prefetch(&rows_[row_of(alarm)]);
      for (const Pair alarm : batch) prefetch_entry(rows_[row_of(alarm)], column_of(alarm));
      for (size_t j = 0; j < batch.size; ++j) {
        places[j] = find(rows_[row_of(batch[j])], column_of(batch[j]));
        prefetch(columns_.data() + places[j]);
        prefetch(estimates_.data() + places[j]);
      }
      for (size_t j = 0; j < batch.size; ++j) {
        const Row& row = rows_[row_of(batch[j])];
        const u32 column = column_of(batch[j]), at = places[j];
        if (at == row.end || columns_[at] != column || estimates_[at] == kDead) continue;
        alarms.push_back({row.vertex, column * stride_.value + first_, estimates_[at]});
      }
    }
  });
  alarms_.clear();
}

void Slab::enlist(Audiences& audiences) const {
  for (const u32 r : live_rows_) {
    const Row row = rows_[r];
    for (u32 at = row.begin; at < row.end; ++at) {
      if (estimates_[at] != kDead) audiences.add(columns_[at] * stride_.value + first_, row.vertex);
    }
  }
}

// The place of a column that the row has or had. If a tail has dropped it, the next place.
u32 Slab::find(const Row& row, u32 column) const {
  if (column / 64 < row.words) return heads_[row.word + column / 64].index(bit_of(column));
  return row.tail + count_below(columns_.data() + row.tail, row.end - row.tail, column);
}

void Slab::kill(Row& row, u32 vertex, u32 value, u32* trussness) {
  const u32 column = vertex / stride_, at = find(row, column);
  if (vertex < row.vertex) trussness[tickets_[at]] = value;
  estimates_[at] = kDead;
  if (at < row.tail) {
    u64* live = &live_[row.word];
    live[column / 64] ^= bit_of(column);
    while (row.live_words > 0 && live[row.live_words - 1] == 0) --row.live_words;
  } else if (++row.dead_in_tail > (row.end - row.tail) / 4) {
    compact_tail(row);
  }
}

void Slab::compact_tail(Row& row) {
  u32 kept = row.tail;
  for (u32 at = row.tail; at < row.end; ++at) {
    const Estimate estimate = estimates_[at];
    columns_[kept] = columns_[at];
    tickets_[kept] = tickets_[at];
    estimates_[kept] = estimate;
    kept += estimate != kDead;
  }
  row.end = kept;
  row.dead_in_tail = 0;
}

}  // namespace gbtruss::blocks
