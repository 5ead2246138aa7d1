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
AVX2 inline u32 merge_step(const u32* ids, RowPair& at, u32* in_a, u32* in_b) {
  const u32 a_size = std::min(at.a_end - at.a, 8u), b_size = std::min(at.b_end - at.b, 16u);
  const __m256i a = load_padded(ids + at.a, a_size), low = load_padded(ids + at.b, b_size);
  const __m256i high = load_padded(ids + at.b + 8, b_size - 8);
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
  const __m256i a_last = splat(ids[at.a + a_size - 1]), b_last = splat(ids[at.b + b_size - 1]);
  at.a += 8 - ones(bits(_mm256_cmpgt_epi32(a, b_last)));
  at.b += 16 - ones(bits(_mm256_cmpgt_epi32(low, a_last))) -
          ones(bits(_mm256_cmpgt_epi32(high, a_last)));
  return ones(common);
}

AVX2 u32 intersect(const u32* ids, RowPair& rows, u32 wanted, u32* in_a, u32* in_b) {
  RowPair at = rows;
  u32 count = 0;
  do {
    prefetch(ids + at.b + 64);
    count += merge_step(ids, at, in_a + count, in_b + count);
  } while ((count < wanted) & (at.a < at.a_end) & (at.b < at.b_end));
  rows = at;
  return count;
}

AVX2 u32 sift(const u32* own, const u32* a, const u32* b, u32 size, const Fate* fates, u8* whole,
              u32* out) {
  const int* words = reinterpret_cast<const int*>(fates);
  u32 count = 0;
  for (u32 i = 0; i < size; i += 8) {
    const __m256i valid = first_lanes(size - i), x = load(a + i), y = load(b + i),
                  edge = load(own + i);
    const __m256i x_fate = _mm256_mask_i32gather_epi32(splat(kGone), words, x, valid, 1);
    const __m256i y_fate = _mm256_mask_i32gather_epi32(splat(kGone), words, y, valid, 1);
    // The shifts make kGone, then kGoing, the sign bit.
    const u32 intact = 0xff ^ bits(_mm256_slli_epi32(_mm256_or_si256(x_fate, y_fate), 30));
    const u32 x_stays = intact & ~bits(_mm256_slli_epi32(x_fate, 31));
    const u32 y_stays = intact & ~bits(_mm256_slli_epi32(y_fate, 31));
    const u32 x_falls = x_stays & (y_stays | bits(_mm256_cmpgt_epi32(edge, y)));
    const u32 y_falls = y_stays & (x_stays | bits(_mm256_cmpgt_epi32(edge, x)));
    store(out + count, _mm256_permutevar8x32_epi32(x, set_lanes(x_falls)));
    count += ones(x_falls);
    store(out + count, _mm256_permutevar8x32_epi32(y, set_lanes(y_falls)));
    count += ones(y_falls);
    whole[i / 8] = static_cast<u8>(intact);
  }
  return count;
}

AVX2 void locate(const u32* ids, const u32* begin, const u32* end, const u32* sought, u32 size,
                 u32 absent, u32* found) {
  for (u32 i = 0; i < size; ++i) {
    u32 place = begin[i];
    while (place + 16 < end[i] && ids[place + 16] <= sought[i]) place += 16;
    const u32 equal = bits(_mm256_cmpeq_epi32(load(ids + place), splat(sought[i]))) |
                      bits(_mm256_cmpeq_epi32(load(ids + place + 8), splat(sought[i]))) << 8;
    place += __builtin_ctz(equal | 1 << 16);
    found[i] = std::min(place | -static_cast<u32>((equal == 0) | (place >= end[i])), absent);
  }
}

AVX2 void rank(const u32* keys, u32 size, u32* ranks) {
  for (u32 i = 0; i < size; i += 8) {
    const __m256i own = load(keys + i);
    __m256i below = _mm256_setzero_si256();
    for (u32 j = 0; j < size; ++j) {
      below = _mm256_sub_epi32(below, _mm256_cmpgt_epi32(own, splat(keys[j])));
    }
    store(ranks + i, below);
  }
}

AVX2 u32 least_of_64(const u32* values) {
  __m256i least = load(values);
  for (u32 i = 8; i < 64; i += 8) least = _mm256_min_epu32(least, load(values + i));
  __m128i half = _mm_min_epu32(_mm256_castsi256_si128(least), _mm256_extracti128_si256(least, 1));
  half = _mm_min_epu32(half, _mm_srli_si128(half, 8));
  return static_cast<u32>(_mm_cvtsi128_si32(_mm_min_epu32(half, _mm_srli_si128(half, 4))));
}

}  // namespace

const Simd kAvx2{"avx2", count_marked, find_marked, intersect, sift,
                 locate, rank,         least_of_64, kAvx2Words};

}  // namespace gbtruss
#endif
