// 256 columns or 16 counters at a time, with popcnt and pext.
#include "simd/simd.hpp"

#ifdef GBTRUSS_X86
#include <immintrin.h>

#include "simd/words_shared.hpp"

#define AVX2 __attribute__((target("avx2,popcnt")))
#define BMI2 __attribute__((target("bmi,bmi2,popcnt")))

namespace gbtruss {
namespace {

using FourWords = u64 __attribute__((vector_size(32)));

GBTRUSS_INLINE u32 ones(u64 word) { return static_cast<u32>(__builtin_popcountll(word)); }

AVX2 void count_common(Words row, const u64* matrix, size_t stride, const u32* ids, u32 size,
                       bool lower, u32* common) {
  count_common_by<ones>(row, matrix, stride, ids, size, lower, common);
}

AVX2 void add_rows(const u64* matrix, size_t stride, const u32* ids, u32 size, u32 begin, u32 end,
                   u32 depth, u64* planes, size_t spacing) {
  add_rows_by<FourWords>(matrix, stride, ids, size, begin, end, depth, planes, spacing);
}

BMI2 void extract_by_pext(Words row, const u64* source, u64* packed) {
  BitWriter writer(packed);
  for (u32 i = 0; i < row.size; ++i) {
    writer.append(_pext_u64(source[row.places[i]], row.bits[i]), ones(row.bits[i]));
  }
}

void extract(Words row, const u64* source, u64* packed) {
  static const bool fast = has_fast_pext();
  (fast ? extract_by_pext : kPortableWords.extract)(row, source, packed);
}

AVX2 inline __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

AVX2 inline u64 signs(__m256i low, __m256i high) {
  const __m256i bytes = _mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0xd8);
  return static_cast<u32>(_mm256_movemask_epi8(bytes));
}

// Writes starts[i] + b for each bit b of each masks[i], none of which is zero. Most have few bits,
// so four are written whether or not they are there.
AVX2 inline u32 list_bits(const u32* masks, const u32* starts, u32 size, u32* out) {
  u32 count = 0;
  for (u32 i = 0; i < size; ++i) {
    u32 mask = masks[i], *next = out + count;
    count += ones(mask);
    do {
      for (u32 j = 0; j < 4; ++j, mask &= mask - 1)
        *next++ = starts[i] + lowest_one(mask | 1u << 31);
    } while (mask);
  }
  return count;
}

// All ones in the 16 lanes whose bits are set.
AVX2 inline __m256i spread(const char* two_bytes) {
  const __m256i lanes = _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096,
                                          8192, 16384, -32768);
  i16 bits;
  std::memcpy(&bits, two_bytes, sizeof bits);
  return _mm256_cmpeq_epi16(_mm256_and_si256(_mm256_set1_epi16(bits), lanes), lanes);
}

// The signs are gathered first and listed afterwards, to keep branches out of the long loop.
template <u32 kDepth = kMaxPlanes>
AVX2 u32 deduct(const u64* packed, size_t stride, u32 depth, i16* counters, u32 size, u32 first,
                u32* spent) {
  if constexpr (kDepth > 1) {
    if (depth < kDepth)
      return deduct<kDepth - 1>(packed, stride, depth, counters, size, first, spent);
  }
  u32 negative[kMaxColumns / kCounterBlock], starts[kMaxColumns / kCounterBlock], blocks = 0;
  for (size_t i = 0; i < size; i += kCounterBlock) {
    __m256i low = _mm256_setzero_si256(), high = low;
    for (u32 p = kDepth; p-- > 0;) {
      const char* bytes = reinterpret_cast<const char*>(packed + p * stride) + i / 8;
      low = _mm256_add_epi16(_mm256_add_epi16(low, low), spread(bytes));
      high = _mm256_add_epi16(_mm256_add_epi16(high, high), spread(bytes + 2));
    }
    __m256i* place = reinterpret_cast<__m256i*>(counters + i);
    _mm256_storeu_si256(place, low = _mm256_add_epi16(low, load(place)));
    _mm256_storeu_si256(place + 1, high = _mm256_add_epi16(high, load(place + 1)));
    starts[blocks] = first + static_cast<u32>(i);
    negative[blocks] = static_cast<u32>(signs(low, high));
    blocks += negative[blocks] != 0;
  }
  return list_bits(negative, starts, blocks, spent);
}

AVX2 u32 find_due(const u16* values, u32 size, u16 limit, u32 first, u32* due, u16& least) {
  const __m256i limits = _mm256_set1_epi16(static_cast<i16>(limit));
  __m256i lowest = _mm256_set1_epi16(-1);
  u32 found[kMaxColumns / kCounterBlock], starts[kMaxColumns / kCounterBlock], blocks = 0;
  for (u32 i = 0; i < size; i += kCounterBlock) {
    const __m256i low = load(values + i), high = load(values + i + 16);
    const __m256i low_due = _mm256_cmpeq_epi16(_mm256_min_epu16(low, limits), low);
    const __m256i high_due = _mm256_cmpeq_epi16(_mm256_min_epu16(high, limits), high);
    lowest = _mm256_min_epu16(lowest, _mm256_or_si256(low, low_due));
    lowest = _mm256_min_epu16(lowest, _mm256_or_si256(high, high_due));
    starts[blocks] = first + i;
    found[blocks] = static_cast<u32>(signs(low_due, high_due));
    blocks += found[blocks] != 0;
  }
  const __m128i half =
      _mm_min_epu16(_mm256_castsi256_si128(lowest), _mm256_extracti128_si256(lowest, 1));
  least = static_cast<u16>(_mm_cvtsi128_si32(_mm_minpos_epu16(half)));
  return list_bits(found, starts, blocks, due);
}

}  // namespace

const WordLoops kAvx2Words{count_common, add_rows, extract, deduct<>, find_due};

}  // namespace gbtruss
#endif
