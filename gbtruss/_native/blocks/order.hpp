// One rank's part in numbering the vertices and in finding each edge's owner.
#pragma once

#include "blocks/grid.hpp"
#include "runtime/team.hpp"

namespace gbtruss::blocks {

struct Compacted {
  Buffer<u32> vertices;          // those that the edges touch, ascending
  Buffer<u32> sources, targets;  // as positions among them
};

Compacted compact(Team& team, size_t vertices, Span<u32> sources, const u32* targets);

// Gives item i the number first[keys[i]] + (earlier items with that key).
Buffer<u32> number_by_key(Span<u32> keys, Span<u32> first);

// The edges as entries of the lower triangle, under new ids.
Buffer<Pair> lower_entries(Team& team, Span<u32> sources, const u32* targets, const u32* new_id);

Buffer<u32> block_owners(Team& team, Span<Pair> entries, Grid grid);

// The rank that holds each entry's column, or its row, when vertices are dealt in turn.
// An entry with no support goes to `ranks`, which is nowhere.
Buffer<u32> slab_owners(Team& team, Span<Pair> entries, const u32* support, u32 ranks, bool by_row);

}  // namespace gbtruss::blocks
