// The operations of portable.cpp, on a block of 16 counters at a time. AVX2 has no mask registers,
// so a mask is spread over the lanes by broadcast, AND and compare.
//
// AVX-512 uses these too. Its masked loads are neater, but fetch the cache lines that they mask
// off.
#include "fans/loops.hpp"

#ifdef GBTRUSS_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))

namespace gbtruss::fans {
namespace {

using Vector = __m256i;

const bool kFastPext = has_fast_pext();

TARGET inline u32 ones(u64 word) { return static_cast<u32>(_mm_popcnt_u64(word)); }
TARGET inline u64 extract(u64 word, u64 mask) {
  return __builtin_expect(kFastPext, 1) ? _pext_u64(word, mask) : extract_bits(word, mask);
}
TARGET inline u64 deposit(u64 packed, u64 mask) {
  return __builtin_expect(kFastPext, 1) ? _pdep_u64(packed, mask) : deposit_bits(packed, mask);
}

TARGET inline Vector load(const void* from) {
  return _mm256_loadu_si256(static_cast<const Vector*>(from));
}
TARGET inline void store(void* to, Vector values) {
  _mm256_storeu_si256(static_cast<Vector*>(to), values);
}
TARGET inline Vector splat16(u64 value) { return _mm256_set1_epi16(static_cast<i16>(value)); }
TARGET inline Vector splat32(u64 value) { return _mm256_set1_epi32(static_cast<int>(value)); }
TARGET inline u64 signs32(Vector lanes) { return _mm256_movemask_ps(_mm256_castsi256_ps(lanes)); }
TARGET inline u64 signs8(Vector lanes) { return static_cast<u32>(_mm256_movemask_epi8(lanes)); }

TARGET inline Vector spread(u64 slots) {
  const Vector bits = _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096,
                                        8192, 16384, -32768);
  return _mm256_cmpeq_epi16(splat16(slots) & bits, bits);
}

TARGET inline Vector lanes_below(Vector counters, u32 bound) {
  return _mm256_cmpeq_epi16(_mm256_min_epu16(counters, splat16(bound - 1)), counters);
}

// Where block `index` of a word starts, or its last block if it has fewer. Reading that one again
// is cheaper than a branch.
TARGET inline u32 block_start(u32 index, u32 size) {
  return std::min(kBlock * index, (size - 1) & ~(kBlock - 1));
}

TARGET inline u64 below(const u16* counters, u32 size, u32 bound) {
  if (__builtin_constant_p(size) && size == kBlock) {
    const Vector less = lanes_below(load(counters), bound);
    return static_cast<u32>(_mm_movemask_epi8(
        _mm_packs_epi16(_mm256_castsi256_si128(less), _mm256_extracti128_si256(less, 1))));
  }
  u64 slots = 0;
  for (u32 half = 0; half < 2; ++half) {
    const Vector bytes =
        _mm256_packs_epi16(lanes_below(load(counters + block_start(2 * half, size)), bound),
                           lanes_below(load(counters + block_start(2 * half + 1, size)), bound));
    slots |= signs8(_mm256_permute4x64_epi64(bytes, 0xd8)) << 32 * half;
  }
  return _bzhi_u64(slots, std::min(size, 64u));
}

TARGET inline u32 least_of(const u16* counters, u32 size) {
  Vector least = load(counters);
  for (u32 i = 1; i < 4; ++i)
    least = _mm256_min_epu16(least, load(counters + block_start(i, size)));
  return static_cast<u16>(_mm_cvtsi128_si32(_mm_minpos_epu16(
      _mm_min_epu16(_mm256_castsi256_si128(least), _mm256_extracti128_si256(least, 1)))));
}

TARGET inline void assign(u16* counters, u64 slots, u32 value) {
  do {
    store(counters, _mm256_blendv_epi8(load(counters), splat16(value), spread(slots)));
    counters += kBlock;
  } while (slots >>= kBlock);
}

// All the blocks are read before any is written, and the last one written at an address is right.
template <u32 kBlocks>
TARGET inline bool decrement_blocks(u16* counters, u64 slots, u32 least) {
  const u32 size = kBlocks == 1 ? kBlock : highest_one(slots) + 1;
  Vector blocks[kBlocks], lowest = splat16(kPadding);
  for (u32 i = 0; i < kBlocks; ++i) {
    const Vector block = load(counters + block_start(i, size));
    blocks[i] = _mm256_add_epi16(block, spread(slots >> kBlock * i) & lanes_below(block, kGone));
    lowest = _mm256_min_epu16(lowest, blocks[i]);
  }
  for (u32 i = kBlocks; i-- > 0;) store(counters + block_start(i, size), blocks[i]);
  const Vector short_by = _mm256_subs_epu16(splat16(least), lowest);
  return !_mm256_testz_si256(short_by, short_by);
}

TARGET inline bool decrement(u16* counters, u64 slots, u32 least) {
  return slots >> kBlock ? decrement_blocks<4>(counters, slots, least)
                         : decrement_blocks<1>(counters, slots, least);
}

// What lies past the last mask may be another owner's, so loads are masked.
template <class Mask>
TARGET inline Vector load_masks(const Mask* masks, u32 first, u32 size) {
  constexpr u32 kLanes = sizeof(Mask) / 4;
  const Vector valid = _mm256_cmpgt_epi32(splat32(kLanes * (size - first)),
                                          _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
  return _mm256_maskload_epi32(reinterpret_cast<const int*>(masks + first), valid);
}

TARGET inline u64 zeros64(Vector words, u64 bits) {
  const Vector common = words & _mm256_set1_epi64x(static_cast<i64>(bits));
  return _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(common, Vector{})));
}

// Which of the eight masks from `first` on share no bit with `bits`.
TARGET inline u64 missing(const u32* masks, u32 first, u32 size, u64 bits) {
  return signs32(_mm256_cmpeq_epi32(load_masks(masks, first, size) & splat32(bits), Vector{}));
}
TARGET inline u64 missing(const u64* masks, u32 first, u32 size, u64 bits) {
  return zeros64(load_masks(masks, first, size), bits) |
         zeros64(load_masks(masks, first + 4, size), bits) << 4;
}
TARGET inline u64 missing(const Masks* fans, u32 first, u32 size, u64 bits) {
  u64 found = 0;
  for (u32 i = 0; i < 8; i += 4) {
    const Vector tails = _mm256_unpacklo_epi64(load_masks(fans, first + i, size),
                                               load_masks(fans, first + i + 2, size));
    found |= zeros64(_mm256_permute4x64_epi64(tails, 0xd8), bits) << i;
  }
  return found;
}

template <class Mask>
TARGET inline u64 meeting(const Mask* masks, u32 size, u64 bits) {
  u64 missed = 0;
  size = std::min(size, 64u);
  for (u32 i = 0; i < size; i += 8) missed |= missing(masks, i, size, bits) << i;
  return _bzhi_u64(~missed, size);
}

TARGET inline u64 take_flags(u8* flags) {
  const u64 mask = signs8(load(flags)) | signs8(load(flags + 32)) << 32;
  store(flags, Vector{}), store(flags + 32, Vector{});
  return mask;
}

TARGET inline Masks find_short(const u32* row, u32 size, const u16* marks) {
  // So few probes are not worth a gather. The head is not marked, and stands in for what is past
  // it.
  if (size <= 4) {
    Masks fan{0, 0};
    for (u32 i = 0; i < 4; ++i) fan.add(i, marks[row[std::min(i, size)]]);
    return fan;
  }
  u64 tail = 0;
  Vector low{}, high{};
  for (u32 i = 0; i < size; i += 8) {
    const Vector valid =
        _mm256_cmpgt_epi32(splat32(size - i), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    const Vector mark =
        splat32(0xffff) & _mm256_mask_i32gather_epi32(Vector{}, reinterpret_cast<const int*>(marks),
                                                      load(row + i), valid, 2);
    tail |= signs32(_mm256_cmpgt_epi32(mark, Vector{})) << i;
    // A shift that is negative or past 31 gives zero.
    low |= _mm256_sllv_epi32(splat32(1), _mm256_sub_epi32(mark, splat32(kFirstMark)));
    high |= _mm256_sllv_epi32(splat32(1), _mm256_sub_epi32(mark, splat32(kFirstMark + 32)));
  }
  const Vector four = _mm256_unpacklo_epi32(low, high) | _mm256_unpackhi_epi32(low, high);
  const __m128i two = _mm256_castsi256_si128(four) | _mm256_extracti128_si256(four, 1);
  return {tail, static_cast<u64>(two[0] | two[1])};
}

class Tally {
 public:
  TARGET void clear() { halves_[0] = halves_[1] = Vector{}; }
  TARGET void add(u64 slots) {
    constexpr i64 kEachByte = 0x0101010101010101;
    const Vector all = _mm256_set1_epi64x(static_cast<i64>(slots));
    const Vector bits = _mm256_set1_epi64x(static_cast<i64>(0x8040201008040201));
    for (i64 half = 0; half < 2; ++half) {
      const Vector bytes = _mm256_shuffle_epi8(
          all, _mm256_setr_epi64x(4 * half * kEachByte, (4 * half + 1) * kEachByte,
                                  (4 * half + 2) * kEachByte, (4 * half + 3) * kEachByte));
      halves_[half] = _mm256_sub_epi8(halves_[half], _mm256_cmpeq_epi8(bytes & bits, bits));
    }
  }
  template <int kSign>
  TARGET void apply(u16* counters, u32 size) const {
    for (u32 i = 0; i < 4; ++i) {
      if (kBlock * i >= size) return;
      u16* at = counters + kBlock * i;
      const Vector counts = _mm256_cvtepu8_epi16(block(i));
      store(at,
            kSign > 0 ? _mm256_add_epi16(load(at), counts) : _mm256_sub_epi16(load(at), counts));
    }
  }

 private:
  TARGET __m128i block(u32 i) const {
    return i % 2 ? _mm256_extracti128_si256(halves_[i / 2], 1)
                 : _mm256_castsi256_si128(halves_[i / 2]);
  }
  Vector halves_[2];
};

#include "fans/find.hpp"
#include "fans/post.hpp"
#include "fans/sweep.hpp"

}  // namespace

const Loops kAvx2Loops{find, count, take_turn, do_chore};

}  // namespace gbtruss::fans
#endif
