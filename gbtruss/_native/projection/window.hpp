// A set of small numbers that gives them back in order, in time that follows how many it holds.
#pragma once

#include <array>

#include "runtime/bits.hpp"

namespace gbtruss {

// Three levels of bits. A bit of one level says that a word of the level below is not zero.
class Window {
 public:
  // The bits take 32 KiB, and so stay in the fastest cache.
  static constexpr u32 kSize = 64 * 64 * 64;

  void insert(u32 x) {
    low_[x / 64] |= bit_of(x);
    middle_[x / 4096] |= bit_of(x / 64);
    top_ |= bit_of(x / 4096);
  }

  // Calls visit(x) for each member in rising order, and leaves the set empty.
  template <class Visit>
  void drain(Visit visit) {
    drain_word(top_, 0, [&](u32 i) {
      drain_word(middle_[i], 64 * i, [&](u32 j) { drain_word(low_[j], 64 * j, visit); });
    });
  }

 private:
  template <class Visit>
  static void drain_word(u64& word, u32 first, Visit&& visit) {
    for (u64 bits = std::exchange(word, 0); bits; bits &= bits - 1) {
      visit(first + lowest_one(bits));
    }
  }

  std::array<u64, 4096> low_{};
  std::array<u64, 64> middle_{};
  u64 top_ = 0;
};

}  // namespace gbtruss
