// The word loops that differ between instruction sets only in what they compile to. Each is inlined
// into a function of that set.
#pragma once

#include <algorithm>
#include <cstring>

#include "simd/words.hpp"

namespace gbtruss {

// Four rows at a time share the loads of `row`, and overlap their cache misses.
template <u32 (*ones)(u64)>
GBTRUSS_INLINE void count_common_by(Words row, const u64* matrix, size_t stride, const u32* ids,
                                    u32 size, bool lower, u32* common) {
  u32 words = lower ? 0 : row.size;
  for (u32 i = 0; i < size; i += 4) {
    const auto id = [&](u32 step) { return ids[std::min(i + step, size - 1)]; };
    const u64 *a = matrix + id(0) * stride, *b = matrix + id(1) * stride;
    const u64 *c = matrix + id(2) * stride, *d = matrix + id(3) * stride;
    while (words < row.size && row.places[words] <= id(3) / 64) ++words;
    u32 in_a = 0, in_b = 0, in_c = 0, in_d = 0;
    for (u32 j = 0; j < words; ++j) {
      const u64 bits = row.bits[j];
      const size_t place = row.places[j];
      in_a += ones(bits & a[place]), in_b += ones(bits & b[place]);
      in_c += ones(bits & c[place]), in_d += ones(bits & d[place]);
    }
    common[i] = in_a, common[i + 1] = in_b, common[i + 2] = in_c, common[i + 3] = in_d;
  }
}

// A ripple-carry adder for every bit of a Lane, with the sums in registers.
template <class Lane, u32 kDepth = kMaxPlanes>
GBTRUSS_INLINE void add_rows_by(const u64* matrix, size_t stride, const u32* ids, u32 size,
                                u32 begin, u32 end, u32 depth, u64* planes, size_t spacing) {
  if constexpr (kDepth > 1) {
    if (depth < kDepth) {
      return add_rows_by<Lane, kDepth - 1>(matrix, stride, ids, size, begin, end, depth, planes,
                                           spacing);
    }
  }
  for (u32 place = begin; place < end; place += sizeof(Lane) / sizeof(u64)) {
    Lane sums[kDepth] = {};
    for (u32 i = 0; i < (kDepth == 1 ? 1 : size); ++i) {
      Lane carry;
      std::memcpy(&carry, matrix + ids[i] * stride + place, sizeof carry);
      for (Lane& sum : sums) {
        const Lane next = sum & carry;
        sum ^= carry;
        carry = next;
      }
    }
    for (u32 p = 0; p < kDepth; ++p) {
      const Lane sum = sums[p];
      std::memcpy(planes + p * spacing + place, &sum, sizeof sum);
    }
  }
}

}  // namespace gbtruss
