// A binary search with no branch to mispredict.
#pragma once

#include "runtime/buffer.hpp"

namespace gbtruss::blocks {

// How many of the ascending ids are below `bound`.
inline u32 count_below(const u32* ids, u32 size, u32 bound) {
  u32 at = 0;
  for (; size > 1; size -= size / 2) at += size / 2 * (ids[at + size / 2 - 1] < bound);
  return at + (size == 1 && ids[at] < bound);
}

}  // namespace gbtruss::blocks
