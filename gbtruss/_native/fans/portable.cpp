// The fan form's operations in plain C++, for any processor.
//
// Those on counters take one word of a row: `size` slots, or 64 if that is less. They may touch the
// padding of its last block, and nothing beyond.
#include <array>
#include <cstring>

#include "fans/loops.hpp"

#define TARGET

namespace gbtruss::fans {
namespace {

inline u32 ones(u64 word) { return count_ones(word); }
inline u64 extract(u64 word, u64 mask) { return extract_bits(word, mask); }
inline u64 deposit(u64 packed, u64 mask) { return deposit_bits(packed, mask); }

// The lowest bit of each of eight bytes.
inline u64 bits_of_bytes(const u8* bytes) {
  u64 word = 0;
  for (u32 i = 0; i < 8; ++i) word |= u64{bytes[i]} << 8 * i;
  return (word & 0x0101010101010101) * 0x0102040810204080 >> 56;
}

// The slots whose counters are below the bound.
inline u64 below(const u16* counters, u32 size, u32 bound) {
  u64 slots = 0;
  for (u32 first = 0; first < std::min(size, 64u); first += kBlock) {
    u8 less[kBlock];
    for (u32 i = 0; i < kBlock; ++i) less[i] = (counters + first)[i] < static_cast<u16>(bound);
    slots |= (bits_of_bytes(less) | bits_of_bytes(less + 8) << 8) << first;
  }
  return slots;
}

inline u32 least_of(const u16* counters, u32 size) {
  u16 least = kPadding;
  for (u32 first = 0; first < std::min(size, 64u); first += kBlock) {
    for (u32 i = 0; i < kBlock; ++i) least = std::min(least, (counters + first)[i]);
  }
  return least;
}

inline void assign(u16* counters, u64 slots, u32 value) {
  for (; slots; slots &= slots - 1) counters[lowest_one(slots)] = static_cast<u16>(value);
}

// Takes one from each of the slots that is not gone. Returns whether any is then below `least`.
inline bool decrement(u16* counters, u64 slots, u32 least) {
  bool fell = false;
  for (; slots; slots &= slots - 1) {
    u16& counter = counters[lowest_one(slots)];
    counter = static_cast<u16>(counter - (counter < kGone));
    fell |= counter < least;
  }
  return fell;
}

inline u64 word_of(u64 word) { return word; }
inline u64 word_of(const Masks& fan) { return fan.tail; }

// Which of the first `size` masks, up to 64, share a bit with `bits`.
template <class Mask>
u64 meeting(const Mask* masks, u32 size, u64 bits) {
  u64 found = 0;
  for (u32 i = std::min(size, 64u); i-- > 0;) found = 2 * found + ((word_of(masks[i]) & bits) != 0);
  return found;
}

// Turns 64 flags into a mask, and clears them.
inline u64 take_flags(u8* flags) {
  u64 mask = 0;
  for (u32 i = 0; i < 64; i += 8) mask |= bits_of_bytes(flags + i) << i;
  std::fill_n(flags, 64, u8{0});
  return mask;
}

// The fan of the edge in slot `size` of a row, where it and the marked row are both under 64.
inline Masks find_short(const u32* row, u32 size, const u16* marks) {
  Masks fan{0, 0};
  for (u32 i = 0; i < size; ++i) fan.add(i, marks[row[i]]);
  return fan;
}

constexpr auto kBytesOfBits = [] {
  std::array<std::array<u8, 8>, 256> table{};
  for (u32 bits = 0; bits < 256; ++bits) {
    for (u32 i = 0; i < 8; ++i) table[bits][i] = bits >> i & 1;
  }
  return table;
}();

// A count up to kMostInTally for each of 64 slots.
class Tally {
 public:
  void clear() { std::fill_n(words_, 8, 0); }
  void add(u64 slots) {
    for (u32 i = 0; i < 8; ++i) {
      u64 bytes;
      std::memcpy(&bytes, kBytesOfBits[slots >> 8 * i & 255].data(), sizeof bytes);
      words_[i] += bytes;
    }
  }
  // Adds the counts to the counters, or takes them off.
  template <int kSign>
  void apply(u16* counters, u32 size) const {
    u8 counts[64];
    std::memcpy(counts, words_, sizeof counts);
    for (size_t first = 0; first < std::min(size, 64u); first += kBlock) {
      for (size_t i = first; i < first + kBlock; ++i) counters[i] += kSign * counts[i];
    }
  }

 private:
  u64 words_[8];
};

#include "fans/find.hpp"
#include "fans/post.hpp"
#include "fans/sweep.hpp"

}  // namespace

const Loops kPortableLoops{find, count, take_turn, do_chore};

}  // namespace gbtruss::fans
