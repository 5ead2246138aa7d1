// Words of 64 bits, in plain C++.
#pragma once

#include "runtime/buffer.hpp"

#if defined(__GNUC__)
#define GBTRUSS_INLINE inline __attribute__((always_inline))
#define GBTRUSS_NOINLINE __attribute__((noinline))
#else
#define GBTRUSS_INLINE inline
#define GBTRUSS_NOINLINE
#endif

namespace gbtruss {

// Compilers turn this into one instruction where they may assume that it exists.
inline u32 count_ones(u64 word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<u32>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

// These two are for a word that is not zero.
inline u32 lowest_one(u64 word) {
#if defined(__GNUC__)
  return static_cast<u32>(__builtin_ctzll(word));
#else
  return count_ones(~word & (word - 1));
#endif
}

inline u32 highest_one(u64 word) {
#if defined(__GNUC__)
  return 63 - static_cast<u32>(__builtin_clzll(word));
#else
  for (u32 shift = 1; shift < 64; shift *= 2) word |= word >> shift;
  return count_ones(word) - 1;
#endif
}

inline u64 bit_of(u32 column) { return u64{1} << column % 64; }

// A word with its lowest `count` bits set, or all of them from 64 on.
inline u64 lowest_bits(u32 count) { return (bit_of(count) - 1) | (0 - u64{count >= 64}); }

// How many of the rising values are below `bound`, by a search with no branch to mispredict.
inline u32 count_below(const u32* values, size_t size, u32 bound) {
  size_t at = 0;
  for (; size > 1; size -= size / 2) at += size / 2 * (values[at + size / 2 - 1] < bound);
  return static_cast<u32>(at + (size == 1 && values[at] < bound));
}

// pext and pdep, in time that follows the bits of the mask. `extract` packs the bits that lie under
// the mask, and `deposit` spreads the lowest bits out under it.
inline u64 extract_bits(u64 word, u64 mask) {
  word &= mask;
  if (word == mask) return lowest_bits(count_ones(mask));
  u64 packed = 0;
  for (; word; word &= word - 1)
    packed |= bit_of(count_ones(mask & (bit_of(lowest_one(word)) - 1)));
  return packed;
}

inline u64 deposit_bits(u64 packed, u64 mask) {
  const u64 all = lowest_bits(count_ones(mask));
  if ((packed &= all) == all) return mask;
  u64 word = 0;
  for (; packed; packed >>= 1, mask &= mask - 1) word |= mask & (0 - mask) & (0 - (packed & 1));
  return word;
}

// Appends runs of up to 64 bits to an array, without a branch.
class BitWriter {
 public:
  explicit BitWriter(u64* words) : words_(words) {}
  ~BitWriter() { words_[size_ / 64] = open_; }

  u32 size() const { return size_; }

  GBTRUSS_INLINE void append(u64 bits, u32 count) {
    const u32 used = size_ % 64;
    words_[size_ / 64] = open_ |= bits << used;
    open_ = (open_ & (u64{(used + count) / 64} - 1)) | bits >> 1 >> (63 - used);
    size_ += count;
  }

 private:
  u64* const words_;
  u64 open_ = 0;
  u32 size_ = 0;
};

}  // namespace gbtruss
