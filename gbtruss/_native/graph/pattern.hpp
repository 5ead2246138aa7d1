// A clean graph: one strict triangle of its matrix, in compressed sorted rows. Python's is the
// upper. An edge's id is its position in `targets`, and every per-edge result is in that order.
#pragma once

#include <algorithm>
#include <optional>

#include "runtime/team.hpp"

namespace gbtruss {

constexpr size_t kMaxEdges = 2'000'000'000;
constexpr size_t kMaxVertices = 2'000'000'000;
constexpr u32 kNone = ~0u;  // no vertex or edge
static_assert(kMaxVertices < 1u << 31 && kMaxEdges < 1u << 31,
              "the vector loops take ids as signed, and twice the edges must fit 32 bits");

// Calls visit(row, i) for each position i in [begin, end) of compressed rows.
template <class Visit>
void for_each_entry(const u32* offsets, size_t rows, size_t begin, size_t end, Visit visit) {
  if (begin == end) return;
  u32 row = static_cast<u32>(std::upper_bound(offsets, offsets + rows, begin) - offsets - 1);
  for (size_t i = begin; i < end; ++row) {
    for (const size_t stop = std::min<size_t>(end, offsets[row + 1]); i < stop; ++i) {
      visit(row, static_cast<u32>(i));
    }
  }
}

// Calls visit(item) for each of those positions at which make(row, i, item) returns true. Short
// rows of unequal lengths go a block at a time, without a branch on the end of a row or on what is
// kept, since there the mispredictions would cost more than all else. Long rows, and runs of rows
// that seem to be of one length, go one at a time. Either way is right for any rows.
template <class Item, class Make, class Visit>
void for_each_kept(const u32* offsets, size_t rows, size_t begin, size_t end, Make make,
                   Visit visit) {
  constexpr u32 kBlock = 256, kLongRow = 32, kRun = 32;
  if (begin == end) return;
  u32 row = static_cast<u32>(std::upper_bound(offsets, offsets + rows, begin) - offsets - 1);
  for (u32 first = static_cast<u32>(begin), size; first < end; first += size) {
    while (offsets[row + 1] <= first) ++row;
    const u32 *from = offsets + row, length = from[1] - from[0];
    const bool equal = row + kRun <= rows && from[kRun] - from[0] == kRun * length &&
                       from[kRun / 2] - from[0] == kRun / 2 * length;
    if (equal || length >= kLongRow) {
      const u32 stop = static_cast<u32>(std::min<size_t>(end, from[equal ? kRun : 1]));
      for (u32 i = first, u = row; i < stop; ++u) {
        for (const u32 row_end = std::min(stop, offsets[u + 1]); i < row_end; ++i) {
          if (Item item; make(u, i, item)) visit(item);
        }
      }
      size = stop - first;
      row += equal && stop == from[kRun] ? kRun - 1 : 0;
      continue;
    }
    size = static_cast<u32>(std::min<size_t>(kBlock, end - first));
    u32 starting[kBlock] = {}, kept = 0;
    for (u32 next = row + 1; offsets[next] < first + size; ++next) {
      starting[offsets[next] - first] = next;
    }
    Item items[kBlock];
    for (u32 i = 0; i < size; ++i) {
      row = std::max(row, starting[i]);
      kept += make(row, first + i, items[kept]);
    }
    for (u32 i = 0; i < kept; ++i) visit(items[i]);
  }
}

// One edge from each of `count` stretches, at a place that no regular pattern of rows will follow.
inline size_t sampled_edge(size_t index, size_t count, size_t edges) {
  return index * edges / count + (index * 0x9e3779b97f4a7c15 >> 32) % (edges / count);
}

struct Ids {
  const u32 *first, *last;
  const u32* begin() const { return first; }
  const u32* end() const { return last; }
  size_t size() const { return static_cast<size_t>(last - first); }
  u32 back() const { return last[-1]; }
};

struct Pattern {
  u32 vertices, edges;
  const u32* offsets;
  const u32* targets;
  const u32* degrees;  // counting both directions
  bool upper = true;

  Ids row(size_t v) const { return {targets + offsets[v], targets + offsets[v + 1]}; }

  // Calls visit(source, target, edge) for the edges with ids in [begin, end).
  template <class Visit>
  void for_each_edge(size_t begin, size_t end, Visit visit) const {
    for_each_entry(offsets, vertices, begin, end, [&](u32 u, u32 e) { visit(u, targets[e], e); });
  }
  template <class Visit>
  void for_each_edge(Team& team, Visit visit) const {
    team.for_ranges(edges, Team::kGrain,
                    [&](size_t begin, size_t end, unsigned) { for_each_edge(begin, end, visit); });
  }
};

// Replaces each of `count` <= kMostSought rows by the id of its edge to sought[i], or by
// graph.edges. One binary search is a chain of cache misses, so the searches take each step
// together.
constexpr u32 kMostSought = 1280;
void find_edges(const Pattern& graph, u32* rows, const u32* sought, u32 count);

struct OwnedPattern {
  Buffer<u32> offsets, targets, degrees;
  bool upper = true;

  Pattern view() const {
    return {static_cast<u32>(degrees.size()),
            static_cast<u32>(targets.size()),
            offsets.data(),
            targets.data(),
            degrees.data(),
            upper};
  }
};

struct Cleaned {
  OwnedPattern pattern;
  u64 loops, repeats;
};

// A clean graph to which more pairs are to be added, and the rising ids that its vertices now have.
struct Earlier {
  Pattern graph;
  const u32* ids;
};

// Drops the loops and merges the repeats among `count` pairs of ids below `vertices`. It calls
// `spent` once it has no more use for the pairs.
Cleaned clean(
    Team& team, size_t vertices, const u32* sources, const u32* targets, size_t count,
    const Earlier& earlier = {}, const std::function<void()>& spent = [] {});

// Gives nothing unless the matrix is symmetric and has no loop, which it tells by a seeded hash.
std::optional<OwnedPattern> upper_triangle(Team& team, size_t rows, const u64* offsets,
                                           const u64* columns, u64 seed);

// Writes the value of each entry of the symmetric matrix, or without `values` its column.
void mirror(Team& team, const Pattern& graph, const i64* values, i64* entries);

// Fills in the degrees of a pattern that has its offsets and targets.
void count_degrees(Team& team, size_t vertices, OwnedPattern& pattern);

}  // namespace gbtruss
