// A triangle with two struck edges is seen from both ends of its third, and must be charged once.
// So a row's earlier neighbours are compared with `before_`, and its later ones with `after_`.
#include "truss/bit_rows.hpp"

namespace gbtruss {

BitRows::BitRows(const Job& job, const Oriented& graph)
    : loops_(job.simd.words),
      before_(job.team, graph, graph.vertices, BitMatrix::kSymmetric),
      after_(job.team, before_),
      starts_(graph.vertices + 1),
      degrees_(graph.vertices),
      word_starts_(graph.vertices + 1) {
  list_halves(job.team, graph.vertices);
}

u64 BitRows::bytes_for(u64 vertices, u64 edges) {
  const u64 matrix = BitMatrix::bytes_for(vertices);
  return 2 * matrix + matrix / 4 + 10 * std::min(matrix / 8, 2 * edges) + 16 * edges +
         330 * vertices;
}

void BitRows::list_halves(Team& team, u32 vertices) {
  const u32 width = before_.width();
  // For each band of 64 columns and each row, the row's halves that come before the band.
  Buffer<u16> ranks(size_t{width} * vertices);
  team.for_ranges(vertices, 64, [&](size_t u, size_t end, unsigned) {
    for (; u < end; ++u) {
      u32 degree = 0, words = 0;
      for (size_t place = 0; place < width; ++place) {
        ranks[place * vertices + u] = static_cast<u16>(degree);
        degree += count_ones(before_.row(u)[place]);
        words += before_.row(u)[place] != 0;
      }
      degrees_[u] = degree;
      starts_[u] = (degree + kCounterBlock - 1) / kCounterBlock * kCounterBlock;
      word_starts_[u] = words;
    }
  });
  const u32 halves = prefix_sum(team, starts_.data(), vertices);
  const u32 words = prefix_sum(team, word_starts_.data(), vertices);
  twins_ = Buffer<u32>(halves), neighbours_ = Buffer<u16>(halves), counters_ = Buffer<i16>(halves);
  word_bits_ = Buffer<u64>(words), word_places_ = Buffer<u16>(words);
  team.for_ranges(vertices, 64, [&](size_t u, size_t end, unsigned) {
    u16* rank = &ranks[u / 64 * vertices];
    for (; u < end; ++u) {
      u32 half = starts_[u], word = word_starts_[u];
      for (u32 place = 0; place < width; ++place) {
        u64 bits = before_.row(u)[place];
        if (bits == 0) continue;
        word_bits_[word] = bits;
        word_places_[word++] = static_cast<u16>(place);
        for (; bits; bits &= bits - 1, ++half) {
          const u32 v = 64 * place + lowest_one(bits);
          neighbours_[half] = static_cast<u16>(v);
          twins_[half] = starts_[v] + rank[v]++;
        }
      }
      for (; half < starts_[u + 1]; ++half) {
        neighbours_[half] = static_cast<u16>(u);
        counters_[half] = kEndless;
      }
    }
  });
}

void BitRows::anticipate(u32 u, u32 v) const {
  const u32 own = u / 64, first = word_starts_[u], last = word_starts_[u + 1];
  for (u32 i = starts_[u]; i < std::min(starts_[u + 1], starts_[u] + 1024); i += 32)
    prefetch_to_write(&counters_[i]);
  for (u32 i = first; i < last; i += 8) prefetch(&word_bits_[i]);
  for (u32 i = first; i < last; i += 32) prefetch(&word_places_[i]);
  for (u32 place = 0; place <= own; place += 8) prefetch(before_.row(v) + place);
  for (u32 place = own / 8 * 8; place < after_.width(); place += 8) prefetch(after_.row(v) + place);
}

u32 BitRows::charge(u32 u, const u32* lost, u32 count, Scratch& scratch) {
  if (scratch.spent.size() == 0) {
    for (Buffer<u64>* rows : {&scratch.planes, &scratch.packed}) {
      *rows = Buffer<u64>(kMaxPlanes * (before_.stride() + kSpareWords));
    }
    for (Buffer<u32>* list : {&scratch.spent, &scratch.staying, &scratch.common}) {
      *list = Buffer<u32>(degrees_.size());
    }
  }
  degrees_[u] -= count;
  if (degrees_[u] == 0) return 0;
  if (degrees_[u] < count) return pull(u, scratch);
  constexpr u32 kMaxSum = (1 << kMaxPlanes) - 1;
  for (; count > kMaxSum; count -= kMaxSum, lost += kMaxSum) push(u, lost, kMaxSum, scratch);
  return push(u, lost, count, scratch);
}

u32 BitRows::push(u32 u, const u32* lost, u32 count, Scratch& scratch) {
  const u32 first = word_starts_[u];
  const Words row{&word_bits_[first], &word_places_[first], word_starts_[u + 1] - first};
  const u32 own = u / 64, begin = row.places[0], end = row.places[row.size - 1] + 1;
  const size_t stride = before_.stride(), spaced = stride + kSpareWords;
  u64 *planes = scratch.planes.data(), *packed = scratch.packed.data();
  u32 depth = 1;
  while (count >> depth) ++depth;

  u64 earlier[kMaxPlanes];
  loops_.add_rows(before_.row(0), stride, lost, count, begin, std::min(own + 1, end), depth, planes,
                  spaced);
  for (u32 p = 0; p < depth; ++p) earlier[p] = planes[p * spaced + own];
  loops_.add_rows(after_.row(0), stride, lost, count, std::max(own, begin), end, depth, planes,
                  spaced);
  for (u32 p = 0; p < depth; ++p) {
    u64& shared = planes[p * spaced + own];
    shared ^= (shared ^ earlier[p]) & (bit_of(u) - 1);
    loops_.extract(row, planes + p * spaced, packed + p * spaced);
  }
  return loops_.deduct(packed, spaced, depth, &counters_[starts_[u]], starts_[u + 1] - starts_[u],
                       starts_[u], scratch.spent.data());
}

u32 BitRows::pull(u32 u, Scratch& scratch) {
  const Words lost = scratch.words.of_row(
      before_.width(), [&](u32 place) { return before_.row(u)[place] ^ after_.row(u)[place]; });
  u32 *halves = scratch.spent.data(), *staying = scratch.staying.data();
  u32 *common = scratch.common.data(), count = 0, spent = 0;
  for (u32 half = starts_[u]; half < starts_[u + 1]; ++half) {
    halves[count] = half;
    staying[count] = neighbours_[half];
    count += after_.has(u, neighbours_[half]);
  }
  const u32 earlier = static_cast<u32>(std::lower_bound(staying, staying + count, u) - staying);
  loops_.count_common(lost, before_.row(0), before_.stride(), staying, earlier, false, common);
  loops_.count_common(lost, after_.row(0), after_.stride(), staying + earlier, count - earlier,
                      false, common + earlier);
  for (u32 i = 0; i < count; ++i) {
    i16& counter = counters_[halves[spent] = halves[i]];
    counter = static_cast<i16>(counter - static_cast<i16>(common[i]));
    spent += counter < 0;
  }
  return spent;
}

}  // namespace gbtruss
