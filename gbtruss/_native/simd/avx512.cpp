// Sixteen lanes, with AVX-512F alone.
#include "simd/simd.hpp"

#ifdef GBTRUSS_X86
// GCC 12 takes the undefined vectors inside its own intrinsics for uninitialised variables.
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

#include <algorithm>
#include <cstring>

#define AVX512 __attribute__((target("avx512f,bmi,bmi2,popcnt")))

namespace gbtruss {
namespace {

// Widens the result of a comparison. Left to itself, GCC 12 may spill it as 16 bits and load it
// again as more, with whatever was on the stack above it.
AVX512 inline u32 widen(__mmask16 lanes) {
  asm("" : "+k"(lanes));
  return lanes;
}

AVX512 inline __m512i splat(u32 value) { return _mm512_set1_epi32(static_cast<int>(value)); }
AVX512 inline u32 ones(__mmask16 lanes) { return static_cast<u32>(_mm_popcnt_u32(widen(lanes))); }
AVX512 inline u32 first_lanes(u32 count) { return _bzhi_u32(~0u, std::min(count, 32u)); }

AVX512 inline __m512i counting_from(u32 first) {
  const __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return _mm512_add_epi32(lanes, splat(first));
}

// Compressing to a register and storing it whole is much faster on AMD than a compressing store.
AVX512 inline void store_lanes(u32* out, __mmask16 lanes, __m512i values) {
  _mm512_storeu_si512(out, _mm512_maskz_compress_epi32(lanes, values));
}

AVX512 inline __m512i slots_of(const u32* ids, u32 remaining, const u16* slots) {
  const __mmask16 valid = first_lanes(remaining);
  const __m512i index = _mm512_maskz_loadu_epi32(valid, ids);
  const __m512i wide = _mm512_mask_i32gather_epi32(_mm512_setzero_si512(), valid, index, slots, 2);
  return _mm512_and_si512(wide, splat(0xffff));
}

AVX512 u32 count_marked(const u32* ids, u32 size, const u16* slots) {
  u32 count = 0;
  for (u32 i = 0; i < size; i += 16) {
    const __m512i slot = slots_of(ids + i, size - i, slots);
    count += ones(_mm512_test_epi32_mask(slot, slot));
  }
  return count;
}

AVX512 u32 find_marked(const u32* ids, u32 size, const u16* slots, u32* where, u32* found) {
  u32 count = 0;
  for (u32 i = 0; i < size; i += 16) {
    const __m512i slot = slots_of(ids + i, size - i, slots);
    const __mmask16 marked = _mm512_test_epi32_mask(slot, slot);
    store_lanes(where + count, marked, counting_from(i));
    store_lanes(found + count, marked, slot);
    count += ones(marked);
  }
  return count;
}

// Looks up 16 ids of row a among 32 of row b, by a binary search within the registers.
AVX512 inline u32 merge_step(const u32* ids, RowPair& at, u32* in_a, u32* in_b) {
  const __m512i past_all = splat(~0u);
  const u32 a_size = std::min(at.a_end - at.a, 16u), b_size = std::min(at.b_end - at.b, 32u);
  const __mmask16 a_valid = first_lanes(a_size);
  const u32 b_valid = first_lanes(b_size);
  const __m512i a = _mm512_mask_loadu_epi32(past_all, a_valid, ids + at.a);
  const __m512i low = _mm512_mask_loadu_epi32(past_all, b_valid, ids + at.b);
  const __m512i high = _mm512_mask_loadu_epi32(past_all, b_valid >> 16, ids + at.b + 16);
  __m512i place = _mm512_setzero_si512();
  for (u32 step = 16; step > 0; step /= 2) {
    const __m512i next = _mm512_or_si512(place, splat(step));
    const __mmask16 reached =
        _mm512_cmple_epu32_mask(_mm512_permutex2var_epi32(low, next, high), a);
    place = _mm512_mask_mov_epi32(place, reached, next);
  }
  const __mmask16 common =
      _mm512_mask_cmpeq_epi32_mask(a_valid, _mm512_permutex2var_epi32(low, place, high), a);
  store_lanes(in_a, common, counting_from(at.a));
  store_lanes(in_b, common, _mm512_add_epi32(place, splat(at.b)));
  const __m512i a_last = splat(ids[at.a + a_size - 1]), b_last = splat(ids[at.b + b_size - 1]);
  at.a += ones(_mm512_cmple_epu32_mask(a, b_last));
  at.b += ones(_mm512_cmple_epu32_mask(low, a_last)) + ones(_mm512_cmple_epu32_mask(high, a_last));
  return ones(common);
}

AVX512 u32 intersect(const u32* ids, RowPair& rows, u32 wanted, u32* in_a, u32* in_b) {
  RowPair at = rows;
  u32 count = 0;
  do {
    prefetch(ids + at.b + 64);
    count += merge_step(ids, at, in_a + count, in_b + count);
  } while ((count < wanted) & (at.a < at.a_end) & (at.b < at.b_end));
  rows = at;
  return count;
}

AVX512 u32 sift(const u32* own, const u32* a, const u32* b, u32 size, const Fate* fates, u8* whole,
                u32* out) {
  u32 count = 0;
  for (u32 i = 0; i < size; i += 16) {
    const __mmask16 valid = first_lanes(size - i);
    const __m512i x = _mm512_loadu_si512(a + i), y = _mm512_loadu_si512(b + i);
    const __m512i x_fate = _mm512_mask_i32gather_epi32(splat(kGone), valid, x, fates, 1);
    const __m512i y_fate = _mm512_mask_i32gather_epi32(splat(kGone), valid, y, fates, 1);
    const __mmask16 intact = _mm512_testn_epi32_mask(_mm512_or_si512(x_fate, y_fate), splat(kGone));
    const __mmask16 x_stays = _mm512_mask_testn_epi32_mask(intact, x_fate, splat(kGoing));
    const __mmask16 y_stays = _mm512_mask_testn_epi32_mask(intact, y_fate, splat(kGoing));
    const __m512i edge = _mm512_loadu_si512(own + i);
    const __mmask16 x_falls = x_stays & (y_stays | _mm512_cmpgt_epu32_mask(edge, y));
    const __mmask16 y_falls = y_stays & (x_stays | _mm512_cmpgt_epu32_mask(edge, x));
    store_lanes(out + count, x_falls, x);
    count += ones(x_falls);
    store_lanes(out + count, y_falls, y);
    count += ones(y_falls);
    std::memcpy(whole + i / 8, &intact, sizeof intact);
  }
  return count;
}

AVX512 void locate(const u32* ids, const u32* begin, const u32* end, const u32* sought, u32 size,
                   u32 absent, u32* found) {
  for (u32 i = 0; i < size; ++i) {
    u32 place = begin[i];
    while (place + 16 < end[i] && ids[place + 16] <= sought[i]) place += 16;
    const u32 equal =
        widen(_mm512_cmpeq_epi32_mask(_mm512_loadu_si512(ids + place), splat(sought[i])));
    place += _tzcnt_u32(equal);
    found[i] = std::min(place | -static_cast<u32>((equal == 0) | (place >= end[i])), absent);
  }
}

AVX512 void rank(const u32* keys, u32 size, u32* ranks) {
  for (u32 i = 0; i < size; i += 16) {
    const __m512i own = _mm512_maskz_loadu_epi32(first_lanes(size - i), keys + i);
    __m512i below = _mm512_setzero_si512();
    for (u32 j = 0; j < size; ++j) {
      // Keys are below 2^31, so the sign of the difference is the comparison.
      below = _mm512_add_epi32(below, _mm512_srli_epi32(_mm512_sub_epi32(splat(keys[j]), own), 31));
    }
    _mm512_storeu_si512(ranks + i, below);
  }
}

AVX512 u32 least_of_64(const u32* values) {
  __m512i least = _mm512_loadu_si512(values);
  for (u32 i = 16; i < 64; i += 16) least = _mm512_min_epu32(least, _mm512_loadu_si512(values + i));
  return _mm512_reduce_min_epu32(least);
}

}  // namespace

const Simd kAvx512{"avx512", count_marked, find_marked, intersect, sift,
                   locate,   rank,         least_of_64, kAvx2Words};

}  // namespace gbtruss
#endif
