// Parallel prefix sums and counting sorts, without atomics and with a result that does not depend
// on the number of threads.
#pragma once

#include <numeric>
#include <vector>

#include "runtime/pages.hpp"

namespace gbtruss {

template <class T>
Buffer<T> filled(Team& team, size_t size, T value) {
  Buffer<T> buffer(size);
  team.for_ranges(size, 4 * Team::kGrain, [&](size_t begin, size_t end, unsigned) {
    std::fill(&buffer[begin], &buffer[end], value);
  });
  return buffer;
}

// The greatest value(i) for i in [0, count), or 0.
template <class Value>
u32 greatest(Team& team, u32 count, Value value) {
  std::vector<u32> maxima(count / Team::kGrain + 1, 0);
  team.for_ranges(count, Team::kGrain, [&](size_t begin, size_t end, unsigned) {
    u32 most = 0;
    for (u32 i = static_cast<u32>(begin); i < end; ++i) most = std::max<u32>(most, value(i));
    maxima[begin / Team::kGrain] = most;
  });
  return *std::max_element(maxima.begin(), maxima.end());
}

// Replaces counts[0..size) by their exclusive prefix sums and writes the total to counts[size].
template <class T>
T prefix_sum(Team& team, T* counts, size_t size) {
  constexpr size_t kGrain = Team::kGrain;
  std::vector<T> starts(size / kGrain + 2, 0);
  team.for_ranges(size, kGrain, [&](size_t begin, size_t end, unsigned) {
    starts[begin / kGrain + 1] = std::accumulate(counts + begin, counts + end, T{0});
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  team.for_ranges(size, kGrain, [&](size_t begin, size_t end, unsigned) {
    T sum = starts[begin / kGrain];
    for (size_t i = begin; i < end; ++i) sum += std::exchange(counts[i], sum);
  });
  return counts[size] = starts.back();
}

// A stable counting sort into a few bins.
//
// produce(begin, end, emit) calls emit(bin, item) for the items that positions [begin, end) of the
// input yield, and runs twice: to count, then to place. Bin b is items[starts[b]..starts[b + 1]).
template <class Item>
struct Bins {
  Buffer<Item> items;
  std::vector<size_t> starts;
};

template <class Item, class Produce>
Bins<Item> sort_into_bins(Team& team, size_t count, size_t bins, Produce produce) {
  const size_t grain = std::clamp<size_t>(count / (4 * team.size()) + 1, Team::kGrain, 1 << 22);
  const size_t ranges = (count + grain - 1) / grain, stride = bins + 8;
  std::vector<size_t> cursors(ranges * stride, 0), starts(bins + 1, 0);
  team.for_ranges(count, grain, [&](size_t begin, size_t end, unsigned) {
    size_t* sizes = &cursors[begin / grain * stride];
    produce(begin, end, [sizes](size_t bin, const Item&) { ++sizes[bin]; });
  });
  for (size_t bin = 0, sum = 0; bin < bins; starts[++bin] = sum) {
    for (size_t r = 0; r < ranges; ++r) sum += std::exchange(cursors[r * stride + bin], sum);
  }
  Buffer<Item> items = to_scatter_into<Item>(team, starts.back());
  team.for_ranges(count, grain, [&](size_t begin, size_t end, unsigned) {
    size_t* next = &cursors[begin / grain * stride];
    Item* out = items.data();
    produce(begin, end, [next, out](size_t bin, const Item& item) { out[next[bin]++] = item; });
  });
  return {std::move(items), std::move(starts)};
}

// Items parted among tasks so that those of one key stay together and in order. A visit may then
// write to whatever its key owns. produce is as above, with emit(key, item).
template <class Item>
class ByKey {
 public:
  template <class Produce>
  ByKey(Team& team, size_t count, Produce produce) {
    // Runs of keys are dealt to the bins in turn, so that hubs with near keys part company.
    // Many threads need them parted more finely.
    const u32 run_bits = team.size() <= 16 ? 6 : 3, bins = team.size() <= 16 ? 256 : 1024;
    bins_ = sort_into_bins<Item>(team, count, bins, [&](size_t begin, size_t end, auto emit) {
      produce(begin, end,
              [=](u32 key, const Item& item) { emit(key >> run_bits & (bins - 1), item); });
    });
  }

  size_t size() const { return bins_.items.size(); }

  template <class Visit>
  void for_each(Team& team, Visit visit) const {
    const auto visit_bin = [&](size_t bin, unsigned) {
      std::for_each(&bins_.items[bins_.starts[bin]], &bins_.items[bins_.starts[bin + 1]], visit);
    };
    team.run(bins_.starts.size() - 1, visit_bin, size() > Team::kGrain);
  }

 private:
  Bins<Item> bins_;
};

// A stable counting sort by a key below `keys`, as compressed rows: the values of key k are
// values[offsets[k]..offsets[k + 1]). produce is as above, with emit(key, value).
template <class Value, class Offset = u32>
struct Groups {
  Buffer<Offset> offsets;
  Buffer<Value> values;
};

template <class Value>
struct Keyed {
  u32 key;
  Value value;
};

// Two passes, with a counter for every key in every thread.
template <class Value, class Offset, class Produce>
Groups<Value, Offset> group_directly(Team& team, size_t count, size_t keys, Produce produce) {
  const size_t grain = std::max(count / team.size() + 1, Team::kGrain),
               ranges = (count + grain - 1) / grain;
  Buffer<Offset> cursors(ranges * keys), offsets(keys + 1);
  team.for_ranges(count, grain, [&](size_t begin, size_t end, unsigned) {
    Offset* sizes = &cursors[begin / grain * keys];
    std::fill_n(sizes, keys, 0);
    produce(begin, end, [sizes](u32 key, const Value&) { ++sizes[key]; });
  });
  team.for_each(keys, [&](size_t key) {
    Offset sum = 0;
    for (size_t r = 0; r < ranges; ++r) sum += std::exchange(cursors[r * keys + key], sum);
    offsets[key] = sum;
  });
  Buffer<Value> values = to_scatter_into<Value>(team, prefix_sum(team, offsets.data(), keys));
  team.for_ranges(count, grain, [&](size_t begin, size_t end, unsigned) {
    Offset* next = &cursors[begin / grain * keys];
    for (size_t key = 0; key < keys; ++key) next[key] += offsets[key];
    Value* out = values.data();
    produce(begin, end, [next, out](u32 key, const Value& value) { out[next[key]++] = value; });
  });
  return {std::move(offsets), std::move(values)};
}

// Four passes, through bins. No thread does work in proportion to the keys.
template <class Value, class Offset, class Produce>
Groups<Value, Offset> group_through_bins(Team& team, size_t count, size_t keys, Produce produce) {
  using Item = Keyed<Value>;
  const ByKey<Item> items(team, count, [&](size_t begin, size_t end, auto emit) {
    produce(begin, end, [emit](u32 key, const Value& value) { emit(key, {key, value}); });
  });
  Groups<Value, Offset> groups{filled<Offset>(team, keys + 2, 0),
                               to_scatter_into<Value>(team, items.size())};
  // Shifted by one, so that placing the values leaves each group's start where it belongs.
  Offset* next = &groups.offsets[1];
  items.for_each(team, [next](const Item& item) { ++next[item.key]; });
  prefix_sum(team, next, keys);
  Value* values = groups.values.data();
  items.for_each(team, [next, values](const Item& item) { values[next[item.key]++] = item.value; });
  return groups;
}

template <class Value, class Offset = u32, class Produce>
Groups<Value, Offset> group_by(Team& team, size_t count, size_t keys, Produce produce) {
  // A direct pass is one task a thread, so it must be short enough not to delay Ctrl-C.
  const bool direct = keys * team.size() <= count && count / team.size() <= size_t{1} << 23;
  return direct ? group_directly<Value, Offset>(team, count, keys, produce)
                : group_through_bins<Value, Offset>(team, count, keys, produce);
}

}  // namespace gbtruss
