// Building a slab from the entries that its rank was sent.
#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "blocks/slab.hpp"

namespace gbtruss::blocks {

Slab::Slab(const Simd& simd, size_t vertices, u32 first, u32 stride, Edges homes, Edges mirrors)
    : simd_(simd), first_(first), stride_(stride), present_(vertices) {
  if (homes.entries.size + mirrors.entries.size > std::numeric_limits<u32>::max()) {
    throw std::length_error("one rank has more than 2^31 edges to peel: use more ranks");
  }
  const auto for_each_entry = [&](auto visit) {
    for (u32 i = 0; i < homes.entries.size; ++i) {
      const u32 u = row_of(homes.entries[i]), w = column_of(homes.entries[i]);
      if (holds(w)) visit(u, w / stride_, estimate_of(homes.support[i], true), i);
    }
    for (u32 i = 0; i < mirrors.entries.size; ++i) {
      const u32 u = row_of(mirrors.entries[i]), w = column_of(mirrors.entries[i]);
      if (holds(u)) visit(w, u / stride_, estimate_of(mirrors.support[i], false), i);
    }
  };
  for_each_entry([&](u32 row, u32, Estimate, u32) { present_.insert(row); });
  std::vector<u32> next(present_.number(), 0);
  for_each_entry([&](u32 row, u32, Estimate, u32) { ++next[present_.index(row)]; });

  u32 entries = 0;
  rows_.reserve(next.size());
  present_.for_each([&](u32 vertex) {
    const u32 begin = entries;
    entries += std::exchange(next[rows_.size()], begin);
    rows_.push_back({0, 0, 0, begin, begin, entries, 0, vertex});
  });
  columns_ = Buffer<u32>(entries);
  tickets_ = Buffer<u32>(entries);
  estimates_ = Buffer<Estimate>(entries);
  for_each_entry([&](u32 row, u32 column, Estimate estimate, u32 ticket) {
    const u32 at = next[present_.index(row)]++;
    columns_[at] = column;
    estimates_[at] = estimate;
    tickets_[at] = ticket;
  });

  // A head has at most one word for two entries, which keeps the slab linear in its entries.
  u32 words = 0;
  for (Row& row : rows_) {
    const u32 most = (row.end - row.begin) / 2;
    for (u32 at = row.begin; at < row.end; ++at) {
      const u32 word = columns_[at] / 64;
      row.words = std::max(row.words, word < most ? word + 1 : 0);
    }
    row.live_words = row.words;
    row.word = std::exchange(words, words + row.words);
  }
  live_ = Buffer<u64>(words);
  heads_ = Buffer<CountedWord>(words);
  std::vector<Pair> order;
  std::vector<u32> spare;
  for (Row& row : rows_) arrange(row, order, spare);
  live_rows_ = std::move(next);
  std::iota(live_rows_.begin(), live_rows_.end(), 0);
}

// Fills in the head and sorts the entries. The bitmap sorts those of the head for free.
void Slab::arrange(Row& row, std::vector<Pair>& order, std::vector<u32>& spare) {
  const u32 size = row.end - row.begin;
  u32* columns = &columns_[row.begin];
  u64* live = &live_[row.word];
  CountedWord* head = &heads_[row.word];
  std::fill_n(live, row.words, 0);
  for (u32 i = 0; i < size; ++i) {
    if (columns[i] / 64 < row.words) live[columns[i] / 64] |= bit_of(columns[i]);
  }
  for (u32 w = 0; w < row.words; ++w) {
    head[w] = {live[w], row.tail};
    row.tail += count_ones(live[w]);
  }
  order.resize(size);
  for (u32 i = 0, in_tail = row.tail; i < size; ++i) {
    const u32 word = columns[i] / 64;
    const u32 at = word < row.words ? head[word].index(bit_of(columns[i])) : in_tail++;
    order[at - row.begin] = pair_of(columns[i], i);
  }
  std::sort(order.begin() + (row.tail - row.begin), order.end());
  const auto permute = [&](auto* values) {
    spare.assign(values, values + size);
    for (u32 i = 0; i < size; ++i) values[i] = spare[column_of(order[i])];
  };
  permute(columns);
  permute(&tickets_[row.begin]);
  permute(&estimates_[row.begin]);
}

}  // namespace gbtruss::blocks
