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

u32 intersect(const u32* ids, RowPair& rows, u32 wanted, u32* in_a, u32* in_b) {
  RowPair at = rows;
  u32 count = 0;
  while (count < wanted && !at.done()) {
    const u32 x = ids[at.a], y = ids[at.b];
    in_a[count] = at.a;
    in_b[count] = at.b;
    count += x == y;
    at.a += x <= y;
    at.b += y <= x;
  }
  rows = at;
  return count;
}

u32 sift(const u32* own, const u32* a, const u32* b, u32 size, const Fate* fates, u8* whole,
         u32* out) {
  u32 count = 0;
  for (u32 first = 0; first < size; first += 8) {
    u32 flags = 0;
    for (u32 i = first; i < std::min(size, first + 8); ++i) {
      const u32 x = a[i], y = b[i], x_fate = fates[x], y_fate = fates[y];
      flags |= u32{(x_fate | y_fate) < kGone} << (i - first);
      out[count] = x;
      count += (x_fate == kStays) & (y_fate <= u32{own[i] > y});
      out[count] = y;
      count += (y_fate == kStays) & (x_fate <= u32{own[i] > x});
    }
    whole[first / 8] = static_cast<u8>(flags);
  }
  return count;
}

void locate(const u32* ids, const u32* begin, const u32* end, const u32* sought, u32 size,
            u32 absent, u32* found) {
  for (u32 i = 0; i < size; ++i) {
    u32 place = begin[i];
    while (place + 8 < end[i] && ids[place + 8] <= sought[i]) place += 8;
    while (place < end[i] && ids[place] < sought[i]) ++place;
    found[i] = place < end[i] && ids[place] == sought[i] ? place : absent;
  }
}

void rank(const u32* keys, u32 size, u32* ranks) {
  for (u32 i = 0; i < size; ++i) {
    u32 below = 0;
    for (u32 j = 0; j < size; ++j) below += keys[j] < keys[i];
    ranks[i] = below;
  }
}

u32 least_of_64(const u32* values) {
  u32 least = ~0u;
  for (u32 i = 0; i < 64; ++i) least = std::min(least, values[i]);
  return least;
}

}  // namespace

const Simd kPortable{"portable", count_marked, find_marked, intersect,     sift,
                     locate,     rank,         least_of_64, kPortableWords};

}  // namespace gbtruss
