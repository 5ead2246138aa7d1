// Finds the triangles of a chunk of Going edges, by intersecting the rows of their ends. `remove`
// sorts the edges into those whose rows are merged and those whose short row is looked up in the
// long one, and `finish` advances either kind until each has met as many triangles as its support.
//
// The time goes on cache misses, not on comparisons. So the code is flat loops over arrays of
// searches, each prefetching for the next, and never one edge from start to end.
#include "truss/breaker.hpp"

#include <cstring>

namespace gbtruss {
namespace {

// From this ratio of lengths on, looking up the short row's elements beats merging.
constexpr u64 kLopsided = 32;
// Steps of a merge that take about as long as a miss to memory.
constexpr u32 kAhead = 6;

void prefetch_step(const u32* ids, const RowPair& rows) {
  prefetch(ids + rows.a);
  prefetch(ids + std::min(rows.a + 15, rows.a_end - 1));
  prefetch(ids + rows.b);
  prefetch(ids + std::min(rows.b + 16, rows.b_end - 1));
  prefetch(ids + std::min(rows.b + 31, rows.b_end - 1));
}

// The set bits among `size` <= 56 from `first` on.
u32 count_bits(const u8* bits, u32 first, u32 size) {
  u64 field = 0;
  for (u32 i = 0; i < 8; ++i) field |= u64{bits[first / 8 + i]} << 8 * i;
  return count_ones(field >> first % 8 & (bit_of(size) - 1));
}

}  // namespace

void Breaker::remove(const u32* edges, u32 count) {
  Search all[kMaxEdges], merges[kMaxEdges], lookups[kMaxEdges];
  u32 tails[kMaxEdges], heads[kMaxEdges];
  for (u32 i = 0; i < count; ++i) {
    tails[i] = rows_.tail_near(edges[i]);
    heads[i] = graph_.heads[edges[i]];
  }
  for (u32 i = 0; i < count; ++i) rows_.anticipate(tails[i]), rows_.anticipate(heads[i]);
  for (u32 i = 0; i < count; ++i) tails[i] = rows_.tail_of(edges[i]);
  for (u32 i = 0; i < count; ++i) {
    all[i] = {rows_.rows_of(tails[i], heads[i]), edges[i], support_[edges[i]], 0};
    prefetch(rows_.edges() + all[i].rows.a_end - 1);
  }
  for (u32 first = 0, next = 1; first < count; ++next) {
    if (next < count && tails[next] == tails[first] && edges[next] > edges[next - 1]) continue;
    if (next - first > 1) trim(all + first, heads + first, next - first);
    first = next;
  }
  u32 merging = 0, looking = 0;
  for (u32 i = 0; i < count; ++i) {
    const RowPair rows = all[i].rows;
    const bool needed = (all[i].missing > 0) & !rows.done();
    const bool lopsided = rows.b_end - rows.b > kLopsided * (rows.a_end - rows.a);
    merges[merging] = all[i], lookups[looking] = all[i];
    merging += needed & !lopsided;
    looking += needed & lopsided;
  }
  finish(merges, merging, [this](Search* searches, u32 left) { return merge(searches, left); });
  finish(lookups, looking, [this](Search* searches, u32 left) { return look_up(searches, left); });
}

// Edge ids rise along a row. So past both (u, v) and the last edge that stays, row u has only edges
// that will break their triangles themselves. When a whole vertex goes, that halves its work, and
// leaves only the short oriented part of each row v.
void Breaker::trim(Search* searches, const u32* heads, u32 count) const {
  const u32* edges = rows_.edges();
  const u32 begin = searches[0].rows.a;
  u32 end = searches[0].rows.a_end;
  while (end > begin && edges[end - 1] >= searches[0].edge && fates_[edges[end - 1]] != kStays) {
    --end;
  }
  if (end == searches[0].rows.a_end) return;
  for (u32 i = 0; i < count; ++i) {
    RowPair& rows = searches[i].rows;
    while (edges[end] < searches[i].edge) ++end;
    rows.a_end = end;
    if (edges[end] == searches[i].edge) {
      rows.b_end =
          std::min(rows.b_end, rows.b + graph_.offsets[heads[i] + 1] - graph_.offsets[heads[i]]);
    }
  }
}

template <class Advance>
void Breaker::finish(Search* searches, u32 count, Advance advance) {
  while (count > 0) {
    const u32 advanced = advance(searches, count), found = searches[advanced - 1].found_end;
    mail_.post(worker_, out_, simd_.sift(own_, a_, b_, found, fates_, whole_, out_));
    for (u32 i = 0, begin = 0; i < advanced; begin = searches[i++].found_end) {
      searches[i].missing -= count_bits(whole_, begin, searches[i].found_end - begin);
    }
    // The unfinished searches close up towards those that have not had their turn.
    u32 first = advanced;
    for (u32 i = advanced; i-- > 0;) {
      const Search search = searches[i];
      searches[first - 1] = search;
      first -= (search.missing > 0) & !search.rows.done();
    }
    searches += first;
    count -= first;
  }
}

u32 Breaker::merge(Search* searches, u32 count) {
  const u32 *neighbours = rows_.neighbours(), *edges = rows_.edges();
  for (u32 i = 0; i < std::min(count, kAhead); ++i) prefetch_step(neighbours, searches[i].rows);
  u32 advanced = 0, found = 0;
  for (; advanced < count && found < kMaxTriangles; ++advanced) {
    if (advanced + kAhead < count) prefetch_step(neighbours, searches[advanced + kAhead].rows);
    Search& search = searches[advanced];
    std::fill_n(own_ + found, kWanted + kStep, search.edge);
    const u32 wanted = std::min(search.missing, kWanted);
    prefetch_step(edges, search.rows);
    found += simd_.intersect(neighbours, search.rows, wanted, a_ + found, b_ + found);
    prefetch(edges + search.rows.a - 1), prefetch(edges + search.rows.b - 1);
    search.found_end = found;
  }
  for (u32 i = 0; i < found; ++i) {
    prefetch(fates_ + (a_[i] = edges[a_[i]]));
    prefetch(fates_ + (b_[i] = edges[b_[i]]));
  }
  return advanced;
}

// An edge is in the oriented row of its later end. That row is short, and hubs are at its front.
u32 Breaker::look_up(Search* searches, u32 count) {
  const u32 *neighbours = rows_.neighbours(), *edges = rows_.edges();
  const u32 *offsets = graph_.offsets.data(), *heads = graph_.heads.data();
  u32 advanced = 0, tried = 0;
  for (; advanced < count && tried < kMaxTriangles; ++advanced) {
    Search& search = searches[advanced];
    std::fill_n(own_ + tried, kStep, search.edge);
    std::fill_n(sought_ + tried, kStep, heads[search.edge]);
    // end_ holds the neighbour until the next pass has found its row.
    std::memcpy(end_ + tried, neighbours + search.rows.a, kStep * sizeof(u32));
    std::memcpy(a_ + tried, edges + search.rows.a, kStep * sizeof(u32));
    const u32 size = std::min({search.rows.a_end - search.rows.a, search.missing + 4, kStep});
    search.rows.a += size;
    search.found_end = tried += size;
  }
  for (u32 i = 0; i < tried; ++i) {
    const u32 w = end_[i], hub = sought_[i], later = w > hub ? w : hub;
    sought_[i] = w + hub - later;
    begin_[i] = offsets[later];
    end_[i] = offsets[later + 1];
    prefetch(heads + begin_[i]);
    prefetch(heads + std::min(begin_[i] + 16, end_[i]));
  }
  // The fate one past the last edge is Gone.
  simd_.locate(heads, begin_, end_, sought_, tried, graph_.edges, b_);
  return advanced;
}

}  // namespace gbtruss
