// Bitmaps that know each member's place.
#pragma once

#include <bitset>

#include "runtime/buffer.hpp"

namespace gbtruss::blocks {

inline u64 bit(u32 id) { return u64{1} << id % 64; }
inline u32 count_bits(u64 bits) { return static_cast<u32>(std::bitset<64>(bits).count()); }

inline u32 lowest_bit(u64 bits) {
#if defined(__GNUC__)
  return static_cast<u32>(__builtin_ctzll(bits));
#else
  return count_bits(~bits & (bits - 1));
#endif
}

#pragma pack(push, 4)
struct CountedWord {
  u64 bits;
  u32 before;  // the place of the word's first member

  u32 index(u64 member) const { return before + count_bits(bits & (member - 1)); }
};
#pragma pack(pop)

}  // namespace gbtruss::blocks
