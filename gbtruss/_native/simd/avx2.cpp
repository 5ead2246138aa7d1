// Eight lanes. Ids are below 2^31, so the signed comparisons of AVX2 serve.
#include "simd/simd.hpp"

#ifdef GBTRUSS_X86
#include <immintrin.h>

#include <algorithm>
#include <array>

#define AVX2 __attribute__((target("avx2,popcnt")))

namespace gbtruss {
namespace {

// For each 8-bit mask, the numbers of its set lanes, one a byte.
constexpr std::array<u64, 256> kSetLanes = [] {
  std::array<u64, 256> table{};
  for (u32 mask = 0; mask < 256; ++mask) {
    for (u64 lane = 8; lane-- > 0;) {
      if (mask >> lane & 1) table[mask] = table[mask] << 8 | lane;
    }
  }
  return table;
}();

AVX2 inline __m256i splat(u32 value) { return _mm256_set1_epi32(static_cast<int>(value)); }
AVX2 inline u32 ones(u32 mask) { return static_cast<u32>(_mm_popcnt_u32(mask)); }
AVX2 inline u32 bits(__m256i lanes) { return _mm256_movemask_ps(_mm256_castsi256_ps(lanes)); }

AVX2 inline __m256i load(const u32* from) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
}

AVX2 inline void store(u32* to, __m256i values) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), values);
}

AVX2 inline __m256i first_lanes(u32 count) {
  return _mm256_cmpgt_epi32(splat(count), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

AVX2 inline __m256i set_lanes(u32 mask) {
  return _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<i64>(kSetLanes[mask])));
}

AVX2 inline __m256i slots_of(const u32* ids, u32 remaining, const u16* slots) {
  const __m256i wide =
      _mm256_mask_i32gather_epi32(_mm256_setzero_si256(), reinterpret_cast<const int*>(slots),
                                  load(ids), first_lanes(remaining), 2);
  return _mm256_and_si256(wide, splat(0xffff));
}

AVX2 u32 count_marked(const u32* ids, u32 size, const u16* slots) {
  u32 count = 0;
  for (u32 i = 0; i < size; i += 8) {
    count += ones(bits(_mm256_cmpgt_epi32(slots_of(ids + i, size - i, slots), splat(0))));
  }
  return count;
}

AVX2 u32 find_marked(const u32* ids, u32 size, const u16* slots, u32* where, u32* found) {
  u32 count = 0;
  for (u32 i = 0; i < size; i += 8) {
    const __m256i slot = slots_of(ids + i, size - i, slots);
    const u32 marked = bits(_mm256_cmpgt_epi32(slot, splat(0)));
    const __m256i lanes = set_lanes(marked);
    store(where + count, _mm256_add_epi32(lanes, splat(i)));
    store(found + count, _mm256_permutevar8x32_epi32(slot, lanes));
    count += ones(marked);
  }
  return count;
}

AVX2 inline __m256i load_padded(const u32* from, u32 count) {
  return _mm256_blendv_epi8(splat(0x7fffffff), load(from), first_lanes(count));
}

AVX2 inline __m256i pick(__m256i low, __m256i high, __m256i upper, __m256i place) {
  return _mm256_blendv_epi8(_mm256_permutevar8x32_epi32(low, place),
                            _mm256_permutevar8x32_epi32(high, place), upper);
}

// Looks up 8 ids of row a among 16 of row b, by a binary search within the registers.
AVX2 inline u32 merge_step(const u32* a_ids, const u32* b_ids, RowPair& at, u32* in_a, u32* in_b) {
  const u32 a_size = std::min(at.a_end - at.a, 8u), b_size = std::min(at.b_end - at.b, 16u);
  const __m256i a = load_padded(a_ids + at.a, a_size), low = load_padded(b_ids + at.b, b_size);
  const __m256i high = load_padded(b_ids + at.b + 8, b_size - 8);
  const __m256i upper = _mm256_cmpgt_epi32(a, _mm256_permutevar8x32_epi32(low, splat(7)));
  __m256i place = _mm256_and_si256(upper, splat(8));
  for (u32 step = 4; step > 0; step /= 2) {
    const __m256i pivot = pick(low, high, upper, _mm256_or_si256(place, splat(step - 1)));
    place = _mm256_or_si256(place, _mm256_and_si256(_mm256_cmpgt_epi32(a, pivot), splat(step)));
  }
  const u32 common =
      bits(_mm256_cmpeq_epi32(pick(low, high, upper, place), a)) & ((1u << a_size) - 1);
  const __m256i lanes = set_lanes(common);
  store(in_a, _mm256_add_epi32(lanes, splat(at.a)));
  store(in_b, _mm256_add_epi32(_mm256_permutevar8x32_epi32(place, lanes), splat(at.b)));
  const __m256i a_last = splat(a_ids[at.a + a_size - 1]), b_last = splat(b_ids[at.b + b_size - 1]);
  at.a += 8 - ones(bits(_mm256_cmpgt_epi32(a, b_last)));
  at.b += 16 - ones(bits(_mm256_cmpgt_epi32(low, a_last))) -
          ones(bits(_mm256_cmpgt_epi32(high, a_last)));
  return ones(common);
}

AVX2 u32 intersect(const u32* a_ids, const u32* b_ids, RowPair& rows, u32 wanted, u32* in_a,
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

AVX2 void rank(const u32* keys, u32 size, u32* ranks) { rank_by<8>(keys, size, ranks); }
AVX2 u32 least_of_64(const u32* values) { return least_of_64_by(values); }

}  // namespace

const Simd kAvx2{"avx2", count_marked, find_marked, intersect, rank, least_of_64, kAvx2Words};

}  // namespace gbtruss
#endif
