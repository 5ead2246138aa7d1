// One block of L, and the masked products of Acer et al., "Scalable Triangle Counting on
// Distributed-Memory Systems" (HPEC 2019). Rows and columns are numbered within their block.
#pragma once

#include "blocks/grid.hpp"
#include "runtime/team.hpp"
#include "simd/simd.hpp"

namespace gbtruss::blocks {

// Compressed sorted rows. `columns` is followed by a spare vector, as simd/ requires.
struct Rows {
  Span<u32> offsets;
  const u32* columns;
};

struct Extent {
  u32 height, width;
};

struct Block {
  Buffer<u32> offsets, columns;
  Buffer<u32> column_offsets;
  Buffer<Pair> by_column;  // (row, place in that row)
  Buffer<u32> places;      // if asked for, where each of the given entries is in `columns`
};

Block build_block(Team& team, const Simd& simd, Span<Pair> entries, Grid grid, Extent extent,
                  bool places);

// Some rows as one message: their offsets, and then their columns.
Buffer<u32> pack_rows(Team& team, Rows block, Span<u32> rows);

// Adds counts, which are in the order of such a message's columns, to those of the block.
void add_to_rows(Span<u32> offsets, Span<u32> rows, const u32* counts, u32* support);

// (left * right) .* mask, where row t of `right` belongs to column middles[t] of `left`.
struct Product {
  const u32* left_offsets;
  const u32* left_column_offsets;
  const Pair* left_by_column;
  Span<u32> middles;
  Rows right, mask;
  u32 width;  // of right and mask

  // Either all null, or the triangles on each entry, which are added to.
  u32 *left_support, *right_support, *mask_support;
};

struct Tally {
  u64 triangles = 0;
  u64 probes = 0;  // entries of the mask that were looked up in a row of `right`

  void operator+=(Tally other) { *this = {triangles + other.triangles, probes + other.probes}; }
};

// Sums the product's entries, none of which is stored.
Tally multiply(Team& team, const Simd& simd, const Product& product);

}  // namespace gbtruss::blocks
