// Plain C++ without data-dependent branches, for any processor.
#include <algorithm>

#include "simd/simd.hpp"

namespace gbtruss {
namespace {

u32 count_marked(const u32* ids, u32 size, const u16* slots) {
  u32 count = 0;
  for (u32 i = 0; i < size; ++i) count += slots[ids[i]] != 0;
  return count;
}

u32 find_marked(const u32* ids, u32 size, const u16* slots, u32* where, u32* found) {
  u32 count = 0;
  for (u32 i = 0; i < size; ++i) {
    const u32 slot = slots[ids[i]];
    where[count] = i;
    found[count] = slot;
    count += slot != 0;
  }
  return count;
}

u32 intersect(const u32* a_ids, const u32* b_ids, RowPair& rows, u32 wanted, u32* in_a, u32* in_b) {
  RowPair at = rows;
  u32 count = 0;
  while (count < wanted && !at.done()) {
    const u32 x = a_ids[at.a], y = b_ids[at.b];
    in_a[count] = at.a;
    in_b[count] = at.b;
    count += x == y;
    at.a += x <= y;
    at.b += y <= x;
  }
  rows = at;
  return count;
}

void rank(const u32* keys, u32 size, u32* ranks) { rank_by<4>(keys, size, ranks); }
u32 least_of_64(const u32* values) { return least_of_64_by(values); }

}  // namespace

const Simd kPortable{"portable", count_marked, find_marked,   intersect,
                     rank,       least_of_64,  kPortableWords};

}  // namespace gbtruss
