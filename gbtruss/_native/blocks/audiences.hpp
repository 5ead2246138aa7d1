// For each of a rank's vertices, the ranks that hold a neighbour of it, as a bitmap.
//
// Only a rank with a neighbour of both u and v can have a triangle on u-v, so no other needs to
// hear that the edge has gone. An audience may be out of date: it is then merely too large.
#pragma once

#include <algorithm>
#include <vector>

#include "blocks/bits.hpp"
#include "blocks/divisor.hpp"

namespace gbtruss::blocks {

class Audiences {
 public:
  Audiences(size_t vertices, u32 ranks)
      : ranks_(ranks), words_((ranks + 31) / 32), bits_((vertices / ranks + 1) * words_, 0) {
    if (!worth_listing()) std::fill(bits_.begin(), bits_.end(), (u32{1} << ranks) - 1);
  }

  // On two ranks, listing takes longer than hearing every removal, so audiences stay full.
  bool worth_listing() const { return ranks_.value > 2; }

  u32 words() const { return words_; }
  const u32* of(u32 vertex) const { return &bits_[first_word(vertex)]; }

  void clear() { std::fill(bits_.begin(), bits_.end(), 0); }

  void add(u32 vertex, u32 neighbour) {
    const u32 rank = neighbour % ranks_;
    bits_[first_word(vertex) + rank / 32] |= u32{1} << rank % 32;
  }

  // Whether sending this audience may save more words than it takes.
  bool worth_sending(u32 vertex) const {
    if (!worth_listing()) return false;
    u32 spared = ranks_.value;
    for (u32 w = 0; w < words_; ++w) spared -= count_ones(of(vertex)[w]);
    return spared > 2 * words_;
  }

  // Appends the bitmap of those who must hear of u-v: the ranks of both ends, and those in the
  // audiences of both. v is this rank's. The audience of u is null if it is unknown.
  void append_listeners(u32 u, const u32* of_u, u32 v, std::vector<u32>& bitmaps) const {
    const auto member = [](u32 rank, u32 w) { return u32{rank / 32 == w} << rank % 32; };
    for (u32 w = 0; w < words_; ++w) {
      const u32 both = of_u ? of_u[w] & of(v)[w] : of(v)[w];
      bitmaps.push_back(both | member(u % ranks_, w) | member(v % ranks_, w));
    }
  }

 private:
  size_t first_word(u32 vertex) const { return size_t{vertex / ranks_} * words_; }

  Divisor ranks_;
  u32 words_;
  std::vector<u32> bits_;
};

}  // namespace gbtruss::blocks
