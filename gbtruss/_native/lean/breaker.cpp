// A search merges two sorted lists, or, if the second is far longer, looks for an edge in a row for
// each item of the first. It stops once it has met as many triangles as the edge's support.
//
// The time goes on cache misses, not on comparisons. So the code is flat loops over arrays of
// searches, each prefetching for the next, and never one edge from start to end.
#include "lean/breaker.hpp"

namespace gbtruss::lean {
namespace {

// A look-up costs about as much as merging this many items.
constexpr u64 kLopsided = 32;
// Searches that take about as long as a miss to memory.
constexpr u32 kSearchesAhead = 3;

}  // namespace

void Breaker::run(const u32* edges, u32 count, u32 fresh) {
  u32 tails[kMaxEdges] = {}, finishing[kMaxEdges], left = 0;
  for (u32 i = 0; i < count; ++i) {
    prefetch_to_write(support_ + edges[i]);
    prefetch(index_.offsets + index_.sampled_tails[edges[i] / Index::kStride]);
    prefetch(index_.offsets + index_.heads[edges[i]]);
  }
  for (u32 i = 0; i < count; ++i) tails[i] = index_.tail_of(edges[i]);
  search<kFan>(edges, tails, fresh);
  for (u32 i = 0; i < count; ++i) {
    finishing[left] = edges[i], tails[left] = tails[i];
    left += (index_.fate(edges[i]) == kFinishing) & (support_[edges[i]] > 0);
  }
  for (u32 i = 0; i < left; ++i) {
    prefetch(&index_.first_arrival[index_.heads[finishing[i]]]);
    prefetch(&index_.first_arrival[tails[i]]);
  }
  search<kColumn>(finishing, tails, left);
  search<kBase>(finishing, tails, left);
}

template <Breaker::Role kRole>
void Breaker::search(const u32* edges, const u32* tails, u32 count) {
  const u32 *offsets = index_.offsets, *arrivals = index_.first_arrival.data();
  Search merges[kMaxEdges], lookups[kMaxEdges];
  u32 merging = 0, looking = 0;
  for (u32 i = 0; i < count; ++i) {
    const u32 edge = edges[i], tail = tails[i], head = index_.heads[edge];
    const RowPair lists =
        kRole == kFan ? RowPair{offsets[tail], edge, offsets[head], offsets[head + 1]}
        : kRole == kColumn
            ? RowPair{edge + 1, offsets[tail + 1], arrivals[head], arrivals[head + 1]}
            : RowPair{arrivals[tail], arrivals[tail + 1], arrivals[head], arrivals[head + 1]};
    const bool needed = (support_[edge] > 0) & !lists.done();
    const u64 reach = lists.b + kLopsided * (lists.a_end - lists.a);
    bool lopsided = kRole != kFan && reach < lists.b_end;
    // A hub has most of its arrivals from rows past any that the first list names.
    if (kRole == kColumn && lopsided)
      lopsided = index_.tails[reach] < index_.heads[lists.a_end - 1];
    merges[merging] = lookups[looking] = {lists, edge, 0};
    merging += needed & !lopsided;
    looking += needed & lopsided;
  }
  finish<kRole>(merges, merging, [this](Search* all, u32 size) { return merge<kRole>(all, size); });
  if constexpr (kRole != kFan) {
    finish<kRole>(lookups, looking,
                  [this](Search* all, u32 size) { return look_up<kRole>(all, size); });
  }
}

// A triangle that has lost a kGone edge was broken then. One that several edges of this round could
// break is left to the first of fan, column and base.
template <Breaker::Role kRole, class Advance>
void Breaker::finish(Search* searches, u32 count, Advance advance) {
  constexpr Fate kLatestA = kRole == kFan ? kFinishing : kStays;
  constexpr Fate kLatestB = kRole == kBase ? kGoing : kFinishing;
  while (count > 0) {
    const u32 advanced = advance(searches, count), found = searches[advanced - 1].found_end;
    u32 broken = 0;
    for (u32 i = 0; i < found; ++i) {
      const u32 a = a_[i], b = b_[i];
      a_[broken] = a, b_[broken] = b, broken_before_[i] = broken;
      broken += (index_.fate(a) <= kLatestA) & (index_.fate(b) <= kLatestB);
    }
    broken_before_[found] = broken;
    mail_.post(worker_, a_, broken), mail_.post(worker_, b_, broken);
    for (u32 i = 0, begin = 0; i < advanced; begin = searches[i++].found_end) {
      support_[searches[i].edge] -= broken_before_[searches[i].found_end] - broken_before_[begin];
    }
    // The unfinished searches close up towards those that have not had their turn.
    u32 first = advanced;
    for (u32 i = advanced; i-- > 0;) {
      const Search search = searches[i];
      searches[first - 1] = search;
      first -= (support_[search.edge] > 0) & !search.lists.done();
    }
    searches += first;
    count -= first;
  }
}

template <Breaker::Role kRole>
u32 Breaker::merge(Search* searches, u32 count) {
  const u32* first = kRole == kBase ? index_.tails.data() : index_.heads;
  const u32* second = kRole == kFan ? index_.heads : index_.tails.data();
  const auto fetch = [&](const Search& search) {
    const RowPair& at = search.lists;
    // A guess at how far it will read. The processor follows a longer list by itself.
    const u32 reach = std::min(32 + 16 * support_[search.edge], 512u);
    for (u32 a = at.a; a < std::min(at.a_end + 15, at.a + reach); a += 16) prefetch(first + a);
    for (u32 b = at.b; b < std::min(at.b_end + 15, at.b + reach); b += 16) prefetch(second + b);
    if (kRole != kBase) prefetch(&index_.fates[at.a / 16]);
    if (kRole == kFan) prefetch(&index_.fates[at.b / 16]), prefetch(&index_.fates[at.b / 16 + 16]);
  };
  for (u32 i = 0; i < std::min(count, kSearchesAhead); ++i) fetch(searches[i]);
  u32 advanced = 0, found = 0;
  for (; advanced < count && found < kMaxTriangles; ++advanced) {
    if (advanced + kSearchesAhead < count) fetch(searches[advanced + kSearchesAhead]);
    Search& search = searches[advanced];
    const u32 wanted = std::min(support_[search.edge], kWanted);
    found += simd_.intersect(first, second, search.lists, wanted, a_ + found, b_ + found);
    search.found_end = found;
  }
  if (kRole == kBase) find_arriving_edges(a_, found);
  if (kRole != kFan) find_arriving_edges(b_, found);
  return advanced;
}

void Breaker::find_arriving_edges(u32* arrivals, u32 count) const {
  for (u32 i = 0; i < count; ++i) {
    prefetch(&index_.slots[arrivals[i]]), prefetch(index_.offsets + index_.tails[arrivals[i]]);
  }
  for (u32 i = 0; i < count; ++i) {
    prefetch(&index_.fates[(arrivals[i] = index_.arriving_edge(arrivals[i])) / 16]);
  }
}

// Each item of the first list names a row, in which the edge's head is sought.
template <Breaker::Role kRole>
u32 Breaker::look_up(Search* searches, u32 count) {
  const u32* rows = kRole == kBase ? index_.tails.data() : index_.heads;
  u32 advanced = 0, tried = 0;
  for (; advanced < count && tried < kMaxTriangles; ++advanced) {
    auto& [lists, edge, found_end] = searches[advanced];
    const u32 stop = std::min(lists.a_end, lists.a + std::min(support_[edge] + 4, kWanted));
    for (; lists.a < stop; ++lists.a) {
      a_[tried] = lists.a, b_[tried] = rows[lists.a], sought_[tried] = index_.heads[edge];
      tried += kRole == kBase || index_.fate(lists.a) == kStays;
    }
    found_end = tried;
  }
  if (kRole == kBase) find_arriving_edges(a_, tried);
  find_edges(rows_, b_, sought_, tried);
  return advanced;
}

}  // namespace gbtruss::lean
