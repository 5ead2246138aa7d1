// Some columns of the adjacency matrix, peeled by one thread.
//
// The slab that holds column w has both (u, w) and (v, w), so when the edge u-v goes it finds the
// triangle u-v-w and weakens the other two edges without any message.
//
// An edge u-w with u > w is therefore held twice: its home is the entry (u, w), and its mirror is
// (w, u). Its support s is split as a + b between the two, and each side counts down its own part.
// They store the estimates 2a and 2b + 1. Whenever s <= level, one of those is at most the level,
// so the sides need to talk only when an estimate falls that far. That is an alarm.
#pragma once

#include <limits>
#include <vector>

#include "blocks/audiences.hpp"
#include "blocks/pair.hpp"
#include "blocks/vertex_set.hpp"
#include "simd/simd.hpp"

namespace gbtruss::blocks {

using Estimate = std::int32_t;
constexpr Estimate kDead = std::numeric_limits<Estimate>::max();
// Below every level, so that it raises no second alarm, and odd, so that it answers none.
constexpr Estimate kDoomed = -1;

inline bool is_home(Estimate estimate) { return estimate % 2 == 0; }
inline Estimate estimate_of(u32 support, bool home) {
  return static_cast<Estimate>(home ? support + support % 2 : support | 1);
}

// Entries (u, w) with u > w, and the support of each.
struct Edges {
  Span<Pair> entries;
  const u32* support;
};

class Slab {
 public:
  struct Alarm {
    u32 row, column;
    Estimate estimate;
  };

  // Takes the columns first, first + stride, ... of `homes`, and of the transpose of `mirrors`.
  Slab(const Simd& simd, size_t vertices, u32 first, u32 stride, Edges homes, Edges mirrors);

  bool holds(u32 column) const { return column % stride_ == first_; }

  // Each message names a live entry. Points found[i] to that of the i-th, if this slab holds it.
  void locate(Span<Alarm> messages, Estimate** found);

  // Raises the alarms of a new level, and returns the lowest estimate.
  Estimate open_level(Estimate level);

  // Removes edges, given as the two ends of each, and raises the alarms that follow. The slabs
  // must see their edges in one order: a triangle is then broken once, by its first edge to go.
  // Sets trussness[i] when homes.entries[i] goes.
  void remove(Span<u32> ends, Estimate level, u32* trussness);

  // Appends and forgets the alarms of the entries that are still there.
  void take_alarms(std::vector<Alarm>& alarms);

  // Adds the row of each live entry to the audience of its column.
  void enlist(Audiences& audiences) const;

  u64 triangles_broken() const { return broken_; }

 private:
  // Columns are numbered 0, 1, ... within the slab. Hubs have the low ones, so a row keeps the
  // columns below 64 * words as a bitmap, its head, and the others as a sorted tail.
  struct Row {
    u32 word, words, live_words;  // the head's place in live_ and heads_
    u32 begin, tail, end;         // the row's place in the arrays of entries
    u32 dead_in_tail, vertex;
  };
  struct Peeling;

  static constexpr u32 kBatch = 32;     // look-ups in flight
  static constexpr u32 kHits = 256;     // listed before they are visited
  static constexpr u32 kLopsided = 64;  // the ratio of two tails from which searching beats merging

  void arrange(Row& row, std::vector<Pair>& order, std::vector<u32>& spare);
  u32 find(const Row& row, u32 column) const;
  void prefetch_entry(const Row& row, u32 column) const;
  void kill(Row& row, u32 vertex, u32 value, u32* trussness);
  void compact_tail(Row& row);

  const Simd& simd_;
  u32 first_;
  Divisor stride_;
  VertexSet present_;
  std::vector<Row> rows_;
  std::vector<u32> live_rows_;
  Buffer<u32> columns_, tickets_;  // a home's ticket is its position in `homes`
  Buffer<Estimate> estimates_;
  Buffer<u64> live_;
  Buffer<CountedWord> heads_;  // as built, since entries of a head never move
  std::vector<Pair> alarms_;   // (position in rows_, column)
  Buffer<u32> hits_{2 * (kHits + 32)};
  u64 broken_ = 0;
};

}  // namespace gbtruss::blocks
