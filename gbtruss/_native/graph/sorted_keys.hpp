// Items kept sorted by small keys that only fall, each step in constant time (Batagelj and
// Zaversnik, "An O(m) algorithm for cores decomposition of networks", 2003).
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "runtime/buffer.hpp"

namespace gbtruss {

struct SortedKeys {
  explicit SortedKeys(std::vector<u32> initial)
      : keys(std::move(initial)), items(keys.size()), places(keys.size()) {
    starts.resize(size_t{3} + (keys.empty() ? 0 : *std::max_element(keys.begin(), keys.end())));
    for (const u32 key : keys) ++starts[key + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (u32 item = 0; item < keys.size(); ++item) {
      items[places[item] = starts[keys[item] + 1]++] = item;
    }
  }

  // Takes one from the item's key, unless that would take it below `floor`.
  void decrease(u32 item, u32 floor) {
    if (keys[item] <= floor) return;
    const u32 other = items[starts[keys[item]--]++];
    std::swap(items[places[item]], items[places[other]]);
    std::swap(places[item], places[other]);
  }

  std::vector<u32> keys, items, places, starts;
};

}  // namespace gbtruss
