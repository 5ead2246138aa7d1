// The inner loops of the fan form, and what they share with peel.cpp, which drives them.
//
// find.hpp, post.hpp and sweep.hpp hold the loops, written once. Each of avx2.cpp and portable.cpp
// defines the few operations on masks and counters that they use, and includes them.
// portable.cpp says what each operation does.
#pragma once

#include "fans/store.hpp"
#include "runtime/mail.hpp"

namespace gbtruss::fans {

struct Totals {
  u64 supported = 0;  // the edges in a triangle
  u64 triangles = 0;
  Totals& operator+=(const Totals& other) {
    supported += other.supported, triangles += other.triangles;
    return *this;
  }
};

// Row `row` has lost a triangle on each of these bases, in word `word` of its slots.
struct Charge {
  u32 row, word;
  u64 slots;
};

// The bases in these slots of the edge's head row, in half-word `half`, have gone.
struct Strike {
  u32 row;
  u16 slot, half;
  u32 bases;
};

struct alignas(64) Owner {
  Buffer<u32> due;  // a ring of the rows that may have an edge at the level
  u32 first_due = 0, end_due = 0;
  std::vector<u32> unsearched;  // rows with an edge that is going
  std::vector<Excess> excesses;
  size_t charges_since_refill = 0;
  u32 seats_in_play = 0;
};

// What one thread's turns in a round came to.
struct Outcome {
  u64 removed = 0;
  u64 letters = 0, due = 0;  // left for the next round; `letters` is an estimate
  u64 unsearched = 0;        // the change in their number, modulo 2^64
  u32 least = kPadding;      // as the level opened
};

// The arrivals at a large row that are still listed, and the work since dead ones were dropped.
struct Listing {
  u32 size, debt;
};

// A part of the posting for a long row or a hub, which a turn leaves for any worker. It is one of:
//
//   a search  for the bases `slots`, in `arrivals` > 0 of the edges into the row, from `first` on;
//   charges   for the fans of `slots`. `arrivals` is 0, and the giver's Chores::masks has two masks
//             of the row from `first` on: the slots that stayed before, and those that have gone.
struct Chore {
  u32 row, word;
  u64 slots;
  u32 first, arrivals;
};

struct Chores {
  std::vector<Chore> list;
  std::vector<u64> masks;
};

struct Round {
  Store& store;
  std::vector<Owner> owners;
  OwnerSet& busy;    // those with mail or rows that are due
  OwnerSet waiting;  // those with rows to search
  Mail<Charge> charges;
  Mail<Strike> strikes;
  Buffer<Listing> listings;
  PerWorker<Chores> chores;
  bool shares_chores;
  u32 quota;  // of letters, for one turn
  u32 level = 0;
  bool opens_level = false, searches = false;
};

struct Loops {
  // Fills in the masks of the arrivals [begin, end). `marks` is a zero for each row, and is left
  // so.
  void (*find)(Store& store, size_t begin, size_t end, u16* marks);
  // Sets the counters of the rows [begin, end). An edge in no triangle goes at `level`.
  Totals (*count)(Store& store, u32 begin, u32 end, u32 level);
  void (*take_turn)(Round& round, u32 owner, unsigned worker, Outcome& outcome);
  void (*do_chore)(Round& round, const Chore& chore, const u64* masks, unsigned worker);
};

extern const Loops kPortableLoops, kAvx2Loops;

constexpr u32 kMostInTally = 255;

}  // namespace gbtruss::fans
