// Plain C++ on whole words, with tables in place of pext and of vector masks.
#include <array>

#include "simd/words_shared.hpp"

namespace gbtruss {
namespace {

void count_common(Words row, const u64* matrix, size_t stride, const u32* ids, u32 size, bool lower,
                  u32* common) {
  count_common_by<count_ones>(row, matrix, stride, ids, size, lower, common);
}

void add_rows(const u64* matrix, size_t stride, const u32* ids, u32 size, u32 begin, u32 end,
              u32 depth, u64* planes, size_t spacing) {
  add_rows_by<u64>(matrix, stride, ids, size, begin, end, depth, planes, spacing);
}

struct ByteTables {
  u8 ones[256] = {};
  u8 under[256][256] = {};  // by mask, then by source
  i16 lanes[256][8] = {};   // a byte's bits, one to a counter

  ByteTables() {
    for (u32 mask = 1; mask < 256; ++mask) {
      ones[mask] = static_cast<u8>(count_ones(mask));
      for (u32 lane = 0; lane < 8; ++lane) lanes[mask][lane] = mask >> lane & 1;
      for (u32 source = 0; source < 256; ++source) {
        const u32 rest = under[mask & (mask - 1)][source];
        under[mask][source] = static_cast<u8>(2 * rest + (source >> lowest_one(mask) & 1));
      }
    }
  }
};

const ByteTables kBytes;

void extract(Words row, const u64* source, u64* packed) {
  BitWriter writer(packed);
  for (u32 i = 0; i < row.size; ++i) {
    const u64 mask = row.bits[i], word = source[row.places[i]] & mask;
    if (word == 0 || mask == ~u64{0}) {
      writer.append(word, count_ones(mask));
      continue;
    }
    u64 bits = 0;
    u32 count = 0;
    for (u32 shift = 0; shift < 64; shift += 8) {
      bits |= u64{kBytes.under[mask >> shift & 255][word >> shift & 255]} << count;
      count += kBytes.ones[mask >> shift & 255];
    }
    writer.append(bits, count);
  }
}

u32 deduct(const u64* packed, size_t stride, u32 depth, i16* counters, u32 size, u32 first,
           u32* spent) {
  constexpr u64 kSigns = 0x8000800080008000;
  u32 count = 0;
  for (u32 i = 0; i < size; i += 8) {
    u64 left[2], taken[2] = {};
    for (u32 p = 0; p < depth; ++p) {
      u64 lanes[2];
      std::memcpy(lanes, kBytes.lanes[packed[p * stride + i / 64] >> i % 64 & 255], sizeof lanes);
      taken[0] += lanes[0] << p, taken[1] += lanes[1] << p;
    }
    std::memcpy(left, counters + i, sizeof left);
    // With the sign bits set for the subtraction, no counter borrows from the next.
    for (u32 j = 0; j < 2; ++j) left[j] = ((left[j] | kSigns) - taken[j]) ^ (~left[j] & kSigns);
    std::memcpy(counters + i, left, sizeof left);
    if (((left[0] | left[1]) & kSigns) == 0) continue;
    for (u32 j = i; j < i + 8; ++j) {
      spent[count] = first + j;
      count += counters[j] < 0;
    }
  }
  return count;
}

u32 find_due(const u16* values, u32 size, u16 limit, u32 first, u32* due, u16& least) {
  u32 count = 0;
  u16 lowest = 0xffff;
  for (u32 begin = 0; begin < size; begin += 16) {
    u16 any = 0;
    for (u32 i = 0; i < 16; ++i) {
      const u16 value = (values + begin)[i], reached = value <= limit ? 0xffff : 0;
      any |= reached;
      lowest = std::min<u16>(lowest, value | reached);
    }
    for (u32 i = begin; any && i < begin + 16; ++i) {
      due[count] = first + i;
      count += values[i] <= limit;
    }
  }
  least = lowest;
  return count;
}

}  // namespace

const WordLoops kPortableWords{count_common, add_rows, extract, deduct, find_due};

}  // namespace gbtruss
