// The inner loops, once for each instruction set. All three versions give the same answers.
//
// Inputs and outputs must lie in a Buffer, whose spare vector the kernels may read and overwrite.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "simd/words.hpp"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(GBTRUSS_PORTABLE)
#define GBTRUSS_X86
#endif

namespace gbtruss {

// The unread parts, [a, a_end) and [b, b_end), of two sorted rows.
struct RowPair {
  u32 a, a_end, b, b_end;
  bool done() const { return a >= a_end || b >= b_end; }
};

struct Simd {
  const char* name;

  // Counts the ids[i] with slots[ids[i]] != 0.
  u32 (*count_marked)(const u32* ids, u32 size, const u16* slots);

  // Also writes i to `where` and the slot to `found` for each of them.
  u32 (*find_marked)(const u32* ids, u32 size, const u16* slots, u32* where, u32* found);

  // Merges until the rows are done or `wanted` common elements are found, and up to 15 more. Writes
  // their positions and returns their number. The rows must not be done at first.
  u32 (*intersect)(const u32* a_ids, const u32* b_ids, RowPair& rows, u32 wanted, u32* in_a,
                   u32* in_b);

  // ranks[i] = how many of the distinct keys[0..size) are below keys[i].
  void (*rank)(const u32* keys, u32 size, u32* ranks);

  // The least of 64 values.
  u32 (*least_of_64)(const u32* values);

  const WordLoops& words;
};

// These two differ between instruction sets only in what they compile to.
template <u32 kLanes>
GBTRUSS_INLINE void rank_by(const u32* keys, u32 size, u32* ranks) {
  for (size_t i = 0; i < size; i += kLanes) {
    u32 below[kLanes] = {};
    for (size_t j = 0; j < size; ++j) {
      // Keys are below 2^31, so the sign of the difference is the comparison.

#pragma GCC unroll 1
      for (size_t k = 0; k < kLanes; ++k) below[k] += (keys[j] - keys[i + k]) >> 31;
    }
    std::copy_n(below, kLanes, ranks + i);
  }
}

GBTRUSS_INLINE u32 least_of_64_by(const u32* values) {
  u32 least = ~0u;
  for (u32 i = 0; i < 64; ++i) least = std::min(least, values[i]);
  return least;
}

// The names of the versions that this processor can run, the best first.
std::vector<std::string> instruction_sets();

// The version that GBTRUSS_ISA names, or else the best. It reads the environment: call it with the
// GIL held.
const Simd& choose_simd();

// Before Zen 3, AMD's pext and pdep are microcode that takes several cycles for each bit of the
// mask.
bool has_fast_pext();

extern const Simd kPortable, kAvx2, kAvx512;

}  // namespace gbtruss
