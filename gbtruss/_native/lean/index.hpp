// What the lean form keeps beside the oriented rows, in under 7 bytes an edge.
//
// The rows are already half of an index of both directions. The other half is the arrivals: for
// each vertex, the later rows that hold it.
#pragma once

#include "graph/oriented.hpp"

namespace gbtruss::lean {

// An edge leaves in two steps. It is kGoing from the round in which its fan is broken, and
// kFinishing in the round that breaks the rest of its triangles.
enum Fate : u32 { kStays, kGoing, kFinishing, kGone };

struct Index {
  // The edges that have been removed start as kGone.
  Index(Team& team, const Oriented& graph, const u32* support);

  // The fate one past the last edge is kGone.
  Fate fate(u32 edge) const { return Fate{fates[edge / 16] >> edge % 16 * 2 & 3}; }
  void set_fate(u32 edge, Fate next) { fates[edge / 16] ^= (fate(edge) ^ next) << edge % 16 * 2; }

  u32 arriving_edge(u32 arrival) const { return offsets[tails[arrival]] + slots[arrival]; }

  // Tails are kept for every kStride-th edge only, and the others are found from there.
  static constexpr u32 kStride = 16;
  u32 tail_of(u32 edge) const {
    const u32 *near = &sampled_tails[edge / kStride], *row = offsets + near[0];
    return near[0] + count_below(row + 1, near[1] - near[0], edge + 1);
  }

  const u32 *const offsets, *const heads;
  // The edges into v are the arrivals from first_arrival[v] on, by rising tail.
  Buffer<u32> first_arrival, tails;
  Buffer<u16> slots;
  Buffer<u32> sampled_tails, fates;
};

}  // namespace gbtruss::lean
