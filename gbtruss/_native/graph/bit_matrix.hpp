// The edges among the first vertices of an oriented graph, which have the highest degrees, as a
// square of bits.
#pragma once

#include "graph/oriented.hpp"

namespace gbtruss {

class BitMatrix {
 public:
  // Counts of common neighbours then fit 15 bits.
  static constexpr u32 kMaxSize = kMaxColumns - 1;
  enum Shape { kLower, kSymmetric };

  BitMatrix(Team& team, const Oriented& graph, u32 size, Shape shape);
  BitMatrix(Team& team, const BitMatrix& other);

  // An odd number of cache lines, so that a column does not crowd into a few sets of the cache.
  static size_t stride_for(size_t size) { return ((size + 511) / 512 | 1) * 8; }
  static u64 bytes_for(size_t size) { return (size + 63) / 64 * 64 * stride_for(size) * 8; }

  u32 width() const { return width_; }
  size_t stride() const { return stride_; }
  const u64* row(size_t v) const { return &words_[v * stride_]; }
  bool has(u32 u, u32 v) const { return row(u)[v / 64] & bit_of(v); }
  void clear(u32 u, u32 v) { words_[u * stride_ + v / 64] &= ~bit_of(v); }

 private:
  void mirror(size_t band);

  u32 width_;  // the words of a row that are in use
  size_t stride_;
  Buffer<u64> words_;
};

// One thread's room for the Words of one row of a BitMatrix.
class WordList {
 public:
  // word(place) gives the row's words.
  template <class Word>
  Words of_row(u32 width, Word word) {
    reserve(width);
    u32 size = 0;
    for (u32 place = 0; place < width; ++place) {
      places_[size] = static_cast<u16>(place);
      bits_[size] = word(place);
      size += bits_[size] != 0;
    }
    return {bits_.data(), places_.data(), size};
  }

  // For rising ids, of which there is at least one.
  Words of_ids(const u32* ids, u32 count) {
    reserve(count);
    u32 last = 0;
    u64 bits = 0;
    for (u32 i = 0, place = ids[0] / 64; i < count; place = ids[i++] / 64) {
      const bool same = ids[i] / 64 == place;
      last += !same;
      bits_[last] = bits = (bits & (0 - u64{same})) | bit_of(ids[i]);
      places_[last] = static_cast<u16>(ids[i] / 64);
    }
    return {bits_.data(), places_.data(), last + 1};
  }

 private:
  void reserve(u32 words) {
    if (bits_.size() < words) bits_ = Buffer<u64>(2 * words), places_ = Buffer<u16>(2 * words);
  }

  Buffer<u64> bits_;
  Buffer<u16> places_;
};

}  // namespace gbtruss
