// Bitmaps that know each member's place.
#pragma once

#include <bitset>

#include "runtime/bits.hpp"

namespace gbtruss::blocks {

inline u32 count_bits(u64 bits) { return static_cast<u32>(std::bitset<64>(bits).count()); }

#pragma pack(push, 4)
struct CountedWord {
  u64 bits;
  u32 before;  // the place of the word's first member

  u32 index(u64 member) const { return before + count_bits(bits & (member - 1)); }
};
#pragma pack(pop)

}  // namespace gbtruss::blocks
