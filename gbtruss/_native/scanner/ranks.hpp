// Replaces 64-bit keys by their ranks among the distinct keys.
#pragma once

#include <vector>

#include "runtime/team.hpp"

namespace gbtruss {

struct Keys {
  const i64* data;
  size_t size;
};

struct Ranked {
  Buffer<i64> distinct;  // ascending
  Buffer<u32> ranks;
};

using Spent = std::function<void(size_t block)>;

// Each block is reported as it is spent, to be freed. The blocks hold rows of `width` keys. The
// ranks come column after column.
Ranked rank_keys(
    Team& team, const std::vector<Keys>& blocks, size_t width, u64 seed,
    const Spent& spent = [](size_t) {});

}  // namespace gbtruss
