// Every triangle of an oriented graph, kept in bit masks so that peeling need not find it again.
//
// A triangle w < v < u has two "own" edges in row u, and its "base" v-w in row v. The fan of the
// edge u-v is all the w that close such a triangle. It is kept as two masks with equally many bits:
// the slots of those w in row u (the tail), and their slots in row v (the head). Rows are sorted,
// so the i-th bit of one mask is the i-th bit of the other, and pext and pdep carry any part of a
// fan from one row to the other.
//
// Row v also lists the edges that arrive at it, and has their head masks side by side. That is how
// the triangles on a base are found, in the few cases where the base is the first of the three to
// go.
#pragma once

#include <mutex>

#include "graph/oriented.hpp"

namespace gbtruss::fans {

// An edge has one 16-bit counter, and rows are padded to whole blocks of them. A counter holds:
//
//   the support, up to kFull          while the edge stays;
//   kGoing + the support that is left  from its removal until the triangles on it are broken;
//   kGone + its level                 after that.
constexpr u16 kFull = 0x7fff, kGoing = 0x8000, kGone = 0xc000, kPadding = 0xffff;
constexpr u32 kBlock = 16;
// No level, and no count of own triangles, is then over a quarter of kFull.
constexpr u32 kLongestRow = 8191, kMostWords = kLongestRow / 64 + 1;
static_assert(kGone + kLongestRow < kPadding && kMostWords < 256);

// While fans are found, each vertex of a head's row is marked with this plus its slot.
constexpr u32 kFirstMark = 64;

struct Masks {
  u64 tail;  // slots 0 to 63. Those of a longer row are in Store::upper.
  u64 head;  // for a head row under 64 slots. For another: kPooled | words << 48 | place in the
             // pool

  // Adds the vertex in this slot of the tail, if it is marked. Both rows are under 64 slots.
  void add(u32 slot, u32 mark) {
    const u64 hit = mark / kFirstMark;
    tail |= hit << slot, head |= hit << mark % kFirstMark;
  }
};
constexpr u64 kPooled = u64{1} << 63;

struct Span {
  u64* words;
  u32 size;
};

// What a support has over kFull.
struct Excess {
  u32 row, slot, triangles;
};

// Rows are dealt to owners in runs. Whatever is written during peeling is stored by seat, which
// puts an owner's rows side by side, so that two owners share no cache line.
class Seating {
 public:
  Seating(const Team& team, u32 rows);

  u32 owners() const { return 1u << owner_bits_; }
  u32 seats_an_owner() const { return seats_an_owner_; }
  size_t seats() const { return size_t{seats_an_owner_} << owner_bits_; }
  u32 owner_of(u32 row) const { return row >> run_bits_ & (owners() - 1); }
  u32 seat_of(u32 row) const {
    return owner_of(row) * seats_an_owner_ + ((row >> owner_bits_ & ~in_run()) | (row & in_run()));
  }
  u32 row_at(u32 owner, u32 place) const {
    return (place & ~in_run()) << owner_bits_ | owner << run_bits_ | (place & in_run());
  }

 private:
  u32 in_run() const { return (1u << run_bits_) - 1; }
  u32 owner_bits_ = 0, run_bits_ = 0, seats_an_owner_ = 0;
};

struct Store {
  // Lists the arrivals and works out the sizes, which takes 6 bytes an edge.
  Store(Team& team, const Oriented& graph);
  u64 bytes() const;
  // The same before anything is listed, from the mean words of each mask and the rows an edge.
  static double rough_bytes_an_edge(double tail_words, double head_words, double rows) {
    return 29 + 8 * (tail_words - 1) + 9 * (head_words - 1) + 44 * rows;
  }
  void allocate(Team& team);

  u32 row_size(u32 u) const { return offsets[u + 1] - offsets[u]; }
  u32 row_words(u32 u) const { return (row_size(u) + 63) / 64; }
  u32 arrival_count(u32 v) const { return arrivals.offsets[v + 1] - arrivals.offsets[v]; }
  u16* counters_at(u32 seat) { return &counters[size_t{kBlock} * first_block[seat]]; }

  // Word `word` >= 1 of the tail masks of row u, by slot, for the slots from 64 * word on.
  u64* upper_words(u32 u, u32 word) {
    return &upper[upper_start[u] + size_t{word - 1} * (row_size(u) - 32 * word) + 64 * kMostWords -
                  64 * word];
  }
  u64& tail_word(u32 u, u32 slot, u32 word) {
    return word == 0 ? masks[offsets[u] + slot].tail : upper_words(u, word)[slot];
  }
  Span head_words(Masks& fan) {
    if (fan.head < kPooled) return {&fan.head, 1};
    return {&pool[fan.head & lowest_bits(48)], static_cast<u32>(fan.head >> 48 & 0xff)};
  }
  // For a row under 64 slots: a copy of one half of the head mask of each of its arrivals. A longer
  // row has the masks themselves in the pool, and in plane 0 the place of each among them.
  u32* plane(u32 v, u32 half) {
    return half == 0 ? &first_planes[arrivals.offsets[v]] : &second_planes[plane_start[v]];
  }
  u32 planes(u32 v) const { return row_size(v) > 32 && row_size(v) < 64 ? 2 : 1; }

  // Tells other owners which slots stay, in one word of a row of this size.
  void publish(u32 seat, u32 word, u32 size, u64 slots) {
    std::atomic<u16>* blocks = &staying[first_block[seat] + 4 * word];
    for (u32 i = 0; i < 4 && kBlock * i < size - 64 * word; ++i) {
      blocks[i].store(static_cast<u16>(slots >> kBlock * i), std::memory_order_relaxed);
    }
  }

  const u32 rows, edges;
  const u32 *const offsets, *const heads;
  const Seating seating;
  Groups<Arrival> arrivals;
  // Rows from here on have at most 32 slots and 64 arrivals, and need no entry in the `_start`s.
  u32 large_rows = 0;
  Buffer<u64> upper_start, pool_start, plane_start;
  Buffer<Masks> masks;
  Buffer<u64> upper, pool;
  Buffer<u32> first_planes, second_planes;

  Buffer<u32> first_block;  // by seat
  Buffer<u16> least;        // by seat: at most the row's least counter
  Buffer<u16> counters;
  Buffer<std::atomic<u16>> staying;  // by block
  std::vector<Excess> excesses;
  std::mutex excess_mutex;
};

}  // namespace gbtruss::fans
