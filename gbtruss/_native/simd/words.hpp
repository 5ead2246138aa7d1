// The inner loops over rows of bits. The AVX-512 table shares those of AVX2, so none of them needs
// a vector popcount.
#pragma once

#include "runtime/bits.hpp"

namespace gbtruss {

using i16 = std::int16_t;

// The words of a row of bits that are not zero, and their rising places in that row.
struct Words {
  const u64* bits;
  const u16* places;
  u32 size;
};

// A loop may read and write this many words past the end of a row, and values past the end of
// a list.
constexpr u32 kSpareWords = 4;
constexpr u32 kMaxPlanes = 8, kMaxColumns = 1 << 15;
// Counters come in whole cache lines.
constexpr u32 kCounterBlock = 32;

struct WordLoops {
  // common[i] = the bits that `row` shares with row ids[i] of the matrix. With `lower`, the ids
  // rise and no row of the matrix has a bit past its own id. `common` needs room for 3 more.
  void (*count_common)(Words row, const u64* matrix, size_t stride, const u32* ids, u32 size,
                       bool lower, u32* common);

  // Adds up the words [begin, end) of the rows ids[0..size), column by column. Bit p of each sum
  // goes to planes[p * spacing..], for the `depth` <= kMaxPlanes bits that `size` has.
  void (*add_rows)(const u64* matrix, size_t stride, const u32* ids, u32 size, u32 begin, u32 end,
                   u32 depth, u64* planes, size_t spacing);

  // Packs the bits of `source` that lie under those of `row` into `packed`.
  void (*extract)(Words row, const u64* source, u64* packed);

  // Takes 2^p from counters[i] if bit i of packed[p * stride..] is set, for each p below `depth`.
  // Writes first + i to `spent` for the counters that are then negative, and returns their number.
  // `size` is a multiple of kCounterBlock.
  u32 (*deduct)(const u64* packed, size_t stride, u32 depth, i16* counters, u32 size, u32 first,
                u32* spent);

  // Writes first + i to `due` for each values[i] <= limit, and returns their number. Sets `least`
  // to the least of the others. `size` is a multiple of kCounterBlock.
  u32 (*find_due)(const u16* values, u32 size, u16 limit, u32 first, u32* due, u16& least);
};

extern const WordLoops kPortableWords, kAvx2Words;

}  // namespace gbtruss
