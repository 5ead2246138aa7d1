#include "graph/bit_matrix.hpp"

namespace gbtruss {
namespace {

// Swaps the quarters off the diagonal, at every scale (Warren, Hacker's Delight, section 7-3).
void transpose(u64 (&block)[64]) {
  u64 mask = 0xffffffff;
  for (u32 half = 32; half > 0; half /= 2, mask ^= mask << half) {
    for (u32 first = 0; first < 64; first += 2 * half) {
      for (u32 i = first; i < first + half; ++i) {
        const u64 differ = (block[i] >> half ^ block[i + half]) & mask;
        block[i] ^= differ << half;
        block[i + half] ^= differ;
      }
    }
  }
}

}  // namespace

BitMatrix::BitMatrix(Team& team, const Oriented& graph, u32 size, Shape shape)
    : width_((size + 63) / 64), stride_(stride_for(size)), words_(64 * width_ * stride_) {
  team.run(width_, [&](size_t band, unsigned) {
    std::fill_n(&words_[64 * band * stride_], 64 * stride_, 0);
    for (size_t u = 64 * band; u < std::min<size_t>(size, 64 * band + 64); ++u) {
      u64* words = &words_[u * stride_];
      u64 bits = 0;
      for (u32 e = graph.offsets[u], end = graph.offsets[u + 1], place = 0; e < end; ++e) {
        const u32 v = graph.heads[e];
        const bool same = std::exchange(place, v / 64) == v / 64;
        words[place] = bits = (bits & (0 - u64{same})) | bit_of(v);
      }
    }
  });
  if (shape == kSymmetric) team.run(width_, [&](size_t band, unsigned) { mirror(band); });
}

BitMatrix::BitMatrix(Team& team, const BitMatrix& other)
    : width_(other.width_), stride_(other.stride_), words_(other.words_.size()) {
  team.for_each(words_.size(), [&](size_t i) { words_[i] = other.words_[i]; });
}

// Fills 64 rows from the diagonal on.
void BitMatrix::mirror(size_t band) {
  for (size_t place = band; place < width_; ++place) {
    u64 block[64], any = 0;
    for (size_t i = 0; i < 64; ++i) any |= block[i] = row(64 * place + i)[band];
    if (any == 0) continue;
    transpose(block);
    for (size_t i = 0; i < 64; ++i) words_[(64 * band + i) * stride_ + place] |= block[i];
  }
}

}  // namespace gbtruss
