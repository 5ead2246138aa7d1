// A set of vertices that numbers its members in order, at two bits for each vertex of the graph.
#pragma once

#include <vector>

#include "blocks/bits.hpp"

namespace gbtruss::blocks {

class VertexSet {
 public:
  explicit VertexSet(size_t vertices = 0) : words_(vertices / 64 + 1) {}

  void insert(u32 v) { words_[v / 64].bits |= bit_of(v); }

  // Call after the last insert. Returns the number of members.
  u32 number() {
    u32 members = 0;
    for (CountedWord& word : words_) {
      word.before = members;
      members += count_ones(word.bits);
    }
    return members;
  }

  bool contains(u32 v) const { return words_[v / 64].bits & bit_of(v); }
  u32 index(u32 v) const { return words_[v / 64].index(bit_of(v)); }

  template <class Visit>
  void for_each(Visit visit) const {
    for (size_t w = 0; w < words_.size(); ++w) {
      for (u64 bits = words_[w].bits; bits; bits &= bits - 1) {
        visit(static_cast<u32>(64 * w + lowest_one(bits)));
      }
    }
  }

 private:
  std::vector<CountedWord> words_;
};

}  // namespace gbtruss::blocks
