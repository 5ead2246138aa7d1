// Numbers of up to 32 bits, packed into words without gaps.
#pragma once

#include "blocks/bits.hpp"

namespace gbtruss::blocks {

inline u32 bits_to_hold(u64 largest) {
  u32 bits = 1;
  while (largest >> bits) ++bits;
  return bits;
}

class Packer {
 public:
  // Calls emit(word) when a word is full.
  template <class Emit>
  void put(u32 number, u32 bits, Emit emit) {
    pending_ |= u64{number} << filled_;
    if ((filled_ += bits) < 32) return;
    emit(static_cast<u32>(pending_));
    pending_ >>= 32;
    filled_ -= 32;
  }

  template <class Emit>
  void finish(Emit emit) const {
    if (filled_) emit(static_cast<u32>(pending_));
  }

 private:
  u64 pending_ = 0;
  u32 filled_ = 0;
};

// Gives zeros after the last number.
class Unpacker {
 public:
  explicit Unpacker(Span<u32> words) : next_(words.begin()), end_(words.end()) {}

  u32 take(u32 bits) {
    if (filled_ < bits) {
      if (next_ < end_) pending_ |= u64{*next_++} << filled_;
      filled_ += 32;
    }
    const u32 number = static_cast<u32>(pending_ & ((u64{1} << bits) - 1));
    pending_ >>= bits;
    filled_ -= bits;
    return number;
  }

 private:
  const u32 *next_, *end_;
  u64 pending_ = 0;
  u32 filled_ = 0;
};

}  // namespace gbtruss::blocks
