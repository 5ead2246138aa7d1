// Gives each distinct name a number.
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/buffer.hpp"

namespace gbtruss {

// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
inline u64 scramble(u64 x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

inline u64 hash_text(std::string_view text, u64 seed) {
  u64 hash = seed + text.size(), word = 0;
  for (; text.size() >= 8; text.remove_prefix(8)) {
    std::memcpy(&word, text.data(), 8);
    hash = scramble(hash ^ word);
  }
  word = 0;
  for (const char c : text) word = word << 8 | u8(c);
  return scramble(hash ^ word);
}

// Open addressing. Names are numbered in the order in which they first come.
class alignas(64) NameTable {
 public:
  u32 number(std::string_view text, u32 hash) {
    const size_t mask = slots_.size() - 1;
    size_t i = hash & mask;
    for (; slots_[i].successor; i = (i + 1) & mask) {
      const Slot slot = slots_[i];
      if (slot.hash == hash && name(slot.successor - 1) == text) return slot.successor - 1;
    }
    bytes_ += text;
    starts_.push_back(bytes_.size());
    slots_[i] = {hash, static_cast<u32>(size())};
    if (2 * size() > slots_.size()) grow();
    return static_cast<u32>(size() - 1);
  }

  size_t size() const { return starts_.size() - 1; }
  std::string_view name(size_t number) const {
    return {bytes_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

 private:
  struct Slot {
    u32 hash, successor;  // the name's number plus one, or 0 in a free slot
  };

  void grow() {
    std::vector<Slot> larger(2 * slots_.size());
    const size_t mask = larger.size() - 1;
    for (const Slot slot : slots_) {
      if (!slot.successor) continue;
      size_t i = slot.hash & mask;
      while (larger[i].successor) i = (i + 1) & mask;
      larger[i] = slot;
    }
    slots_.swap(larger);
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::vector<size_t> starts_{0};
  std::string bytes_;
};

}  // namespace gbtruss
