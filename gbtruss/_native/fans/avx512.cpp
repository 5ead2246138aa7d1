// The operations of portable.cpp, on 32 counters at a time. A mask of slots is a mask register.
#include "fans/loops.hpp"

#ifdef GBTRUSS_X86
// GCC 12 takes the undefined vectors inside its own intrinsics for uninitialised variables.
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx512vl,bmi,bmi2,popcnt")))

namespace gbtruss::fans {
namespace {

using Vector = __m512i;

TARGET inline u32 ones(u64 word) { return static_cast<u32>(_mm_popcnt_u64(word)); }
TARGET inline u64 extract(u64 word, u64 mask) { return _pext_u64(word, mask); }
TARGET inline u64 deposit(u64 packed, u64 mask) { return _pdep_u64(packed, mask); }
TARGET inline u64 first_slots(u32 size) { return _bzhi_u64(~u64{0}, std::min(size, 64u)); }
TARGET inline Vector splat16(u32 value) { return _mm512_set1_epi16(static_cast<i16>(value)); }
TARGET inline Vector splat32(u64 value) { return _mm512_set1_epi32(static_cast<int>(value)); }
TARGET inline __mmask32 half_of(u64 slots, u32 half) {
  return static_cast<u32>(slots >> 32 * half);
}
TARGET inline bool one_block(u32 size) { return __builtin_constant_p(size) && size == kBlock; }

TARGET inline __m256i load_block(const u16* counters) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(counters));
}

TARGET inline Vector load_half(const u16* counters, u64 slots, u32 half) {
  return _mm512_mask_loadu_epi16(splat16(kPadding), half_of(slots, half), counters + 32 * half);
}

TARGET inline u64 below(const u16* counters, u32 size, u32 bound) {
  if (one_block(size)) {
    return _mm256_cmplt_epu16_mask(load_block(counters), _mm512_castsi512_si256(splat16(bound)));
  }
  const u64 all = first_slots(size);
  return _mm512_kunpackd(_mm512_cmplt_epu16_mask(load_half(counters, all, 1), splat16(bound)),
                         _mm512_cmplt_epu16_mask(load_half(counters, all, 0), splat16(bound)));
}

TARGET inline u32 least_of(const u16* counters, u32 size) {
  const u64 all = first_slots(size);
  const Vector wide = _mm512_min_epu16(load_half(counters, all, 0), load_half(counters, all, 1));
  const __m256i least = one_block(size) ? load_block(counters)
                                        : _mm256_min_epu16(_mm512_castsi512_si256(wide),
                                                           _mm512_extracti64x4_epi64(wide, 1));
  return static_cast<u16>(_mm_cvtsi128_si32(_mm_minpos_epu16(
      _mm_min_epu16(_mm256_castsi256_si128(least), _mm256_extracti128_si256(least, 1)))));
}

TARGET inline void assign(u16* counters, u64 slots, u32 value) {
  for (u32 half = 0; half < 2; ++half) {
    _mm512_mask_storeu_epi16(counters + 32 * half, half_of(slots, half), splat16(value));
  }
}

TARGET inline bool decrement(u16* counters, u64 slots, u32 least) {
  Vector lowest = splat16(kPadding);
  for (u32 half = 0; half < 2; ++half) {
    const Vector old = load_half(counters, slots, half);
    const __mmask32 counting = _mm512_cmplt_epu16_mask(old, splat16(kGone));
    const Vector lowered = _mm512_mask_sub_epi16(old, counting, old, splat16(1));
    _mm512_mask_storeu_epi16(counters + 32 * half, half_of(slots, half), lowered);
    lowest = _mm512_min_epu16(lowest, lowered);
  }
  return _mm512_cmplt_epu16_mask(lowest, splat16(least)) != 0;
}

TARGET inline u64 meeting(const u32* masks, u32 size, u64 bits) {
  u64 found = 0;
  for (u32 i = 0; i < 64; i += 16) {
    const auto valid = static_cast<__mmask16>(first_slots(size) >> i);
    found |= u64{_mm512_test_epi32_mask(_mm512_maskz_loadu_epi32(valid, masks + i), splat32(bits))}
             << i;
  }
  return found;
}

TARGET inline u64 meeting(const u64* masks, u32 size, u64 bits) {
  u64 found = 0;
  for (u32 i = 0; i < size; i += 8) {
    const Vector words =
        _mm512_maskz_loadu_epi64(static_cast<u8>(first_slots(size) >> i), masks + i);
    found |= u64{_mm512_test_epi64_mask(words, _mm512_set1_epi64(static_cast<i64>(bits)))} << i;
  }
  return found;
}

TARGET inline u64 meeting(const Masks* fans, u32 size, u64 bits) {
  u64 found = 0;
  for (u32 i = 0; i < size; i += 8) {
    const u64 valid = first_slots(2 * (size - i));
    const Vector tails = _mm512_permutex2var_epi64(
        _mm512_maskz_loadu_epi64(static_cast<u8>(valid), fans + i),
        _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14),
        _mm512_maskz_loadu_epi64(static_cast<u8>(valid >> 8), fans + i + 4));
    found |= u64{_mm512_test_epi64_mask(tails, _mm512_set1_epi64(static_cast<i64>(bits)))} << i;
  }
  return found;
}

TARGET inline u64 take_flags(u8* flags) {
  const u64 mask = _mm512_movepi8_mask(_mm512_loadu_si512(flags));
  _mm512_storeu_si512(flags, Vector{});
  return mask;
}

TARGET inline Masks find_short(const u32* row, u32 size, const u16* marks) {
  u64 tail = 0;
  Vector low{}, high{};
  for (u32 i = 0; i < size; i += 16) {
    const auto valid = static_cast<__mmask16>(first_slots(size) >> i);
    const Vector mark =
        splat32(0xffff) &
        _mm512_mask_i32gather_epi32(Vector{}, valid, _mm512_loadu_si512(row + i), marks, 2);
    tail |= u64{_mm512_test_epi32_mask(mark, mark)} << i;
    // A shift that is negative or past 31 gives zero.
    low |= _mm512_sllv_epi32(splat32(1), _mm512_sub_epi32(mark, splat32(kFirstMark)));
    high |= _mm512_sllv_epi32(splat32(1), _mm512_sub_epi32(mark, splat32(kFirstMark + 32)));
  }
  const Vector words = _mm512_unpacklo_epi32(low, high) | _mm512_unpackhi_epi32(low, high);
  return {tail, static_cast<u64>(_mm512_reduce_or_epi64(words))};
}

class Tally {
 public:
  TARGET void clear() { counts_ = Vector{}; }
  TARGET void add(u64 slots) { counts_ = _mm512_sub_epi8(counts_, _mm512_movm_epi8(slots)); }
  template <int kSign>
  TARGET void apply(u16* counters, u32 size) const {
    if (one_block(size)) {
      const __m256i old = load_block(counters);
      const __m256i counts = _mm256_cvtepu8_epi16(_mm512_castsi512_si128(counts_));
      return _mm256_storeu_si256(
          reinterpret_cast<__m256i*>(counters),
          kSign > 0 ? _mm256_add_epi16(old, counts) : _mm256_sub_epi16(old, counts));
    }
    const u64 all = first_slots(size);
    const __m256i halves[] = {_mm512_castsi512_si256(counts_),
                              _mm512_extracti64x4_epi64(counts_, 1)};
    for (u32 half = 0; half < 2; ++half) {
      const Vector old = load_half(counters, all, half),
                   counts = _mm512_cvtepu8_epi16(halves[half]);
      _mm512_mask_storeu_epi16(
          counters + 32 * half, half_of(all, half),
          kSign > 0 ? _mm512_add_epi16(old, counts) : _mm512_sub_epi16(old, counts));
    }
  }

 private:
  Vector counts_;
};

#include "fans/find.hpp"
#include "fans/sweep.hpp"

}  // namespace

const Loops kAvx512Loops{find, count, take_turn};

}  // namespace gbtruss::fans
#endif
