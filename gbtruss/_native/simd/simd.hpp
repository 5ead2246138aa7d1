// The inner loops, once for each instruction set. All three versions give the same answers.
//
// Inputs and outputs must lie in a Buffer, whose spare vector the kernels may read and overwrite.
#pragma once

#include <string>
#include <vector>

#include "simd/words.hpp"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(GBTRUSS_PORTABLE)
#define GBTRUSS_X86
#endif

namespace gbtruss {

// The unread parts, ids[a..a_end) and ids[b..b_end), of two sorted rows.
struct RowPair {
  u32 a, a_end, b, b_end;
  bool done() const { return a >= a_end || b >= b_end; }
};

// An edge is Going during the round that removes it.
enum Fate : u8 { kStays = 0, kGoing = 1, kGone = 2 };

struct Simd {
  const char* name;

  // Counts the ids[i] with slots[ids[i]] != 0.
  u32 (*count_marked)(const u32* ids, u32 size, const u16* slots);

  // Also writes i to `where` and the slot to `found` for each of them.
  u32 (*find_marked)(const u32* ids, u32 size, const u16* slots, u32* where, u32* found);

  // Merges until the rows are done or `wanted` common elements are found, and up to 15 more. Writes
  // their positions in `ids` and returns their number. The rows must not be done at first.
  u32 (*intersect)(const u32* ids, RowPair& rows, u32 wanted, u32* in_a, u32* in_b);

  // Triangle i has the Going edge own[i] and the edges a[i] and b[i]. Bit i of `whole` tells
  // whether neither of those is Gone. The Going edge of greatest id breaks a whole triangle: if
  // that is own[i], the edges that stay are appended to `out`. Returns their number.
  u32 (*sift)(const u32* own, const u32* a, const u32* b, u32 size, const Fate* fates, u8* whole,
              u32* out);

  // found[i] = the position of sought[i] in the sorted ids[begin[i]..end[i]), or `absent`.
  void (*locate)(const u32* ids, const u32* begin, const u32* end, const u32* sought, u32 size,
                 u32 absent, u32* found);

  // ranks[i] = how many of the distinct keys[0..size) are below keys[i].
  void (*rank)(const u32* keys, u32 size, u32* ranks);

  // The least of 64 values.
  u32 (*least_of_64)(const u32* values);

  const WordLoops& words;
};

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
