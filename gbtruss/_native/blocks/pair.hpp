// An entry of a matrix in one word, so that edges travel and sort as plain integers.
#pragma once

#include "runtime/buffer.hpp"

namespace gbtruss::blocks {

using Pair = u64;

inline Pair pair_of(u32 row, u32 column) { return u64{row} << 32 | column; }
inline u32 row_of(Pair pair) { return static_cast<u32>(pair >> 32); }
inline u32 column_of(Pair pair) { return static_cast<u32>(pair); }

template <class T>
struct Span {
  const T* data;
  size_t size;

  const T& operator[](size_t i) const { return data[i]; }
  const T* begin() const { return data; }
  const T* end() const { return data + size; }
};

}  // namespace gbtruss::blocks
