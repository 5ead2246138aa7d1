#pragma once

#include "graph/pattern.hpp"

namespace gbtruss {

// `count` draws of the Graph500 generator on 2^scale vertices, renamed by `shuffle`, and cleaned.
Cleaned rmat(Team& team, unsigned scale, size_t count, u64 seed, const u32* shuffle);

}  // namespace gbtruss
