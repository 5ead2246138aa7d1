// Bitmaps that know each member's place.
#pragma once

#include "runtime/bits.hpp"

namespace gbtruss::blocks {

#pragma pack(push, 4)
struct CountedWord {
  u64 bits;
  u32 before;  // the place of the word's first member

  u32 index(u64 member) const { return before + count_ones(bits & (member - 1)); }
};
#pragma pack(pop)

}  // namespace gbtruss::blocks
