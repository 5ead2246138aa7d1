// Grouping values by the rank that is to get them, and putting the answers back in order.
#pragma once

#include <stdexcept>

#include "blocks/pair.hpp"
#include "runtime/group.hpp"

namespace gbtruss::blocks {

// A stable grouping by owners[i]. A value whose owner is `ranks` or more goes nowhere.
template <class T>
Bins<T> deal(Team& team, Span<u32> owners, u32 ranks, const T* values) {
  return sort_into_bins<T>(team, owners.size, ranks, [=](size_t i, size_t end, auto emit) {
    for (; i < end; ++i) {
      if (owners[i] < ranks) emit(owners[i], values[i]);
    }
  });
}

// The inverse of `deal`. What went nowhere gets 0.
inline Buffer<u32> collect(Span<u32> owners, u32 ranks, Span<u32> answers) {
  std::vector<size_t> next(ranks + 1, 0);
  for (const u32 owner : owners) {
    if (owner < ranks) ++next[owner + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  if (next.back() != answers.size) throw std::invalid_argument("one answer a value is needed");
  Buffer<u32> values(owners.size);
  for (size_t i = 0; i < owners.size; ++i) {
    values[i] = owners[i] < ranks ? answers[next[owners[i]]++] : 0;
  }
  return values;
}

}  // namespace gbtruss::blocks
