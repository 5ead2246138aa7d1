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

// Two words and a length. They are the whole of a name of up to 16 bytes, so that looking it up
// touches no text; of a longer name they are a hash.
struct Signature {
  static constexpr size_t kShort = 16;
  u64 head = 0, tail = 0;
  u32 size = 0;

  Signature() = default;
  Signature(std::string_view text, u64 seed) : size(static_cast<u32>(text.size())) {
    if (size >= 8) {
      head = load<u64>(text, 0);
      tail = load<u64>(text, size - 8);
      if (size <= kShort) return;
      for (size_t i = 8; i < size - 8; i += 8) head = scramble(head + seed) ^ load<u64>(text, i);
    } else if (size >= 4) {
      head = load<u32>(text, 0);
      tail = load<u32>(text, size - 4);
    } else {
      for (const char c : text) head = head << 8 | u8(c);
    }
  }

  u64 hash(u64 seed) const { return scramble(scramble(head + seed) + tail + size); }
  bool operator==(const Signature& other) const {
    return head == other.head && tail == other.tail && size == other.size;
  }

 private:
  template <class Word>
  static Word load(std::string_view text, size_t offset) {
    Word word;
    std::memcpy(&word, text.data() + offset, sizeof word);
    return word;
  }
};

// Open addressing. Names are numbered in the order in which they first come.
class alignas(64) NameTable {
 public:
  void expect(u32 hash) const { prefetch(&slots_[hash & (slots_.size() - 1)]); }

  u32 number(const char* bytes, const Signature& signature, u32 hash) {
    const std::string_view text(bytes, signature.size);
    const size_t mask = slots_.size() - 1;
    size_t i = hash & mask;
    for (; slots_[i].successor; i = (i + 1) & mask) {
      const u32 known = slots_[i].successor - 1;
      if (slots_[i].signature == signature &&
          (text.size() <= Signature::kShort || name(known) == text)) {
        return known;
      }
    }
    bytes_ += text;
    starts_.push_back(bytes_.size());
    slots_[i] = {signature, hash, static_cast<u32>(size())};
    if (3 * size() > 2 * slots_.size()) grow();
    return static_cast<u32>(size() - 1);
  }

  size_t size() const { return starts_.size() - 1; }
  std::string_view name(size_t number) const {
    return {bytes_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

 private:
  struct Slot {
    Signature signature;
    u32 hash, successor;  // the name's number plus one, or 0 in a free slot
  };

  void grow() {
    std::vector<Slot> larger(2 * slots_.size());
    const size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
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
