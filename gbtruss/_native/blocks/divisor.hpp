// Division of a vertex id by a number of ranks, as a product and a shift (Granlund and Montgomery,
// "Division by Invariant Integers using Multiplication", 1994). Exact for dividends below 2^31.
#pragma once

#include "runtime/buffer.hpp"

namespace gbtruss::blocks {

struct Divisor {
  explicit Divisor(u32 divisor) : value(divisor) {
    while ((u64{1} << (shift - 31)) < divisor) ++shift;
    factor = (u64{1} << shift) / divisor + 1;
  }

  u32 value, shift = 31;
  u64 factor;
};

inline u32 operator/(u32 id, const Divisor& by) {
  return static_cast<u32>(id * by.factor >> by.shift);
}
inline u32 operator%(u32 id, const Divisor& by) { return id - id / by * by.value; }

}  // namespace gbtruss::blocks
