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
AVX512 inline u32 merge_step(const u32* a_ids, const u32* b_ids, RowPair& at, u32* in_a,
                             u32* in_b) {
  const __m512i past_all = splat(~0u);
  const u32 a_size = std::min(at.a_end - at.a, 16u), b_size = std::min(at.b_end - at.b, 32u);
  const __mmask16 a_valid = first_lanes(a_size);
  const u32 b_valid = first_lanes(b_size);
  const __m512i a = _mm512_mask_loadu_epi32(past_all, a_valid, a_ids + at.a);
  const __m512i low = _mm512_mask_loadu_epi32(past_all, b_valid, b_ids + at.b);
  const __m512i high = _mm512_mask_loadu_epi32(past_all, b_valid >> 16, b_ids + at.b + 16);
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
  const __m512i a_last = splat(a_ids[at.a + a_size - 1]), b_last = splat(b_ids[at.b + b_size - 1]);
  at.a += ones(_mm512_cmple_epu32_mask(a, b_last));
  at.b += ones(_mm512_cmple_epu32_mask(low, a_last)) + ones(_mm512_cmple_epu32_mask(high, a_last));
  return ones(common);
}

AVX512 u32 intersect(const u32* a_ids, const u32* b_ids, RowPair& rows, u32 wanted, u32* in_a,
                     u32* in_b) {
  RowPair at = rows;
  u32 count = 0;
  do {
    prefetch(b_ids + at.b + 64);
    count += merge_step(a_ids, b_ids, at, in_a + count, in_b + count);
  } while ((count < wanted) & (at.a < at.a_end) & (at.b < at.b_end));
  rows = at;
  return count;
}

AVX512 void rank(const u32* keys, u32 size, u32* ranks) { rank_by<16>(keys, size, ranks); }
AVX512 u32 least_of_64(const u32* values) { return least_of_64_by(values); }

}  // namespace

const Simd kAvx512{"avx512", count_marked, find_marked, intersect, rank, least_of_64, kAvx2Words};

}  // namespace gbtruss
#endif
