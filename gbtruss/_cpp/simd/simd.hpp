// The inner loops, once for each instruction set. All three versions give the same answers.
//
// Inputs and outputs must lie in a Buffer, whose spare vector the kernels may read and overwrite.
#pragma once

#include <string>
#include <vector>

#include "runtime/buffer.hpp"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(GBTRUSS_PORTABLE)
#define GBTRUSS_X86
#endif

namespace gbtruss {

// The unread parts, ids[a..a_end) and ids[b..b_end), of two sorted rows. Row a is the shorter.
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

  // Writes the positions in `ids` of common elements, until it has `wanted` or up to 15 more, and
  // advances the rows past them. Returns their number.
  u32 (*intersect)(const u32* ids, RowPair& rows, u32 wanted, u32* in_a, u32* in_b);

  // ranks[i] = how many of the distinct keys[0..size) are below keys[i].
  void (*rank)(const u32* keys, u32 size, u32* ranks);

  // The least of 64 values.
  u32 (*least_of_64)(const u32* values);
};

// The names of the versions that this processor can run, the best first.
std::vector<std::string> instruction_sets();

// The version that GBTRUSS_ISA names, or else the best. It reads the environment: call it with the
// GIL held.
const Simd& choose_simd();

extern const Simd kPortable, kAvx2, kAvx512;

}  // namespace gbtruss
