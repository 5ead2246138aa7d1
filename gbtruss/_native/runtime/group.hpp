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

// The sum of value(i) for i in [0, count).
template <class Value>
u64 sum_of(Team& team, size_t count, Value value, size_t grain = Team::kGrain) {
  PerWorker<u64> sums(team);
  team.for_ranges(count, grain, [&](size_t i, size_t end, unsigned worker) {
    u64 sum = 0;
    for (; i < end; ++i) sum += value(i);
    sums[worker] += sum;
  });
  return sums.sum();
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
  Buffer<size_t> cursors(ranges * stride);
  std::vector<size_t> starts(bins + 1, 0);
  team.for_ranges(count, grain, [&](size_t begin, size_t end, unsigned) {
    size_t* sizes = &cursors[begin / grain * stride];
    std::fill_n(sizes, bins, 0);
    produce(begin, end, [sizes](size_t bin, const Item&) { ++sizes[bin]; });
  });
  team.for_ranges(bins, Team::kGrain / (ranges + 1) + 1, [&](size_t bin, size_t end, unsigned) {
    for (; bin < end; ++bin) {
      for (size_t r = 0; r < ranges; ++r)
        starts[bin] += std::exchange(cursors[r * stride + bin], starts[bin]);
    }
  });
  Buffer<Item> items = to_scatter_into<Item>(team, prefix_sum(team, starts.data(), bins));
  team.for_ranges(count, grain, [&](size_t begin, size_t end, unsigned) {
    size_t* next = &cursors[begin / grain * stride];
    for (size_t bin = 0; bin < bins; ++bin) next[bin] += starts[bin];
    Item* out = items.data();
    produce(begin, end, [next, out](size_t bin, const Item& item) { out[next[bin]++] = item; });
  });
  return {std::move(items), std::move(starts)};
}

// Sorts runs, and merges them two at a time.
template <class T>
void sort_all(Team& team, T* items, size_t count) {
  team.for_ranges(count, Team::kGrain, [&](size_t begin, size_t end, unsigned) {
    std::sort(items + begin, items + end);
  });
  for (size_t run = Team::kGrain; run < count; run *= 2) {
    team.for_ranges(count, 2 * run, [&](size_t begin, size_t end, unsigned) {
      std::inplace_merge(items + begin, items + std::min(begin + run, end), items + end);
    });
  }
}

// Items parted among tasks so that those of one key stay together and in order. A visit may then
// write to whatever its key owns. produce is as above, with emit(key, item).
template <class Item, class Produce>
class ByKey {
 public:
  ByKey(Team& team, size_t count, Produce produce)
      : team_(team), count_(count), produce_(produce) {}

  // A long input goes in slices, to keep the peak of memory low. A short one is parted only once.
  template <class Visit>
  void for_each(Visit visit) {
    const size_t slice = std::max(count_ / 16 + 1, size_t{team_.size() + 2} << 19);
    for (size_t first = 0; first < count_; first += slice) {
      if (slice < count_ || bins_.starts.empty()) part(first, std::min(slice, count_ - first));
      const auto visit_bin = [&](size_t bin, unsigned) {
        std::for_each(&bins_.items[bins_.starts[bin]], &bins_.items[bins_.starts[bin + 1]], visit);
      };
      team_.run(bins_.starts.size() - 1, visit_bin, bins_.items.size() > Team::kGrain);
    }
  }

 private:
  void part(size_t first, size_t count) {
    // Runs of keys are dealt to the bins in turn, so that hubs with near keys part company.
    // Many threads need them parted more finely.
    const u32 run_bits = team_.size() <= 16 ? 6 : 3, bins = team_.size() <= 16 ? 256 : 1024;
    bins_ = {};
    bins_ = sort_into_bins<Item>(team_, count, bins, [&](size_t begin, size_t end, auto emit) {
      produce_(first + begin, first + end,
               [=](u32 key, const Item& item) { emit(key >> run_bits & (bins - 1), item); });
    });
  }

  Team& team_;
  const size_t count_;
  const Produce produce_;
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
template <class Value, class Offset, class Produce, class Reserve>
Buffer<Offset> place_directly(Team& team, size_t count, size_t keys, Produce produce,
                              Reserve reserve) {
  const size_t grain = std::max(count / team.size() + 1, Team::kGrain),
               ranges = (count + grain - 1) / grain;
  Buffer<Offset> cursors(ranges * keys), offsets(keys + 1);
  // A range is one thread's, so it goes in pieces that are short enough not to delay Ctrl-C.
  const auto for_each_piece = [&](auto visit) {
    constexpr size_t kPiece = 1 << 23;
    for (size_t done = 0; done < grain; done += kPiece) {
      team.for_ranges(count, grain, [&](size_t begin, size_t end, unsigned) {
        visit(&cursors[begin / grain * keys], done == 0, std::min(begin + done, end),
              std::min(begin + done + kPiece, end));
      });
    }
  };
  for_each_piece([&](Offset* sizes, bool first, size_t begin, size_t end) {
    if (first) std::fill_n(sizes, keys, 0);
    produce(begin, end, [sizes](u32 key, const Value&) { ++sizes[key]; });
  });
  team.for_each(keys, [&](size_t key) {
    Offset sum = 0;
    for (size_t r = 0; r < ranges; ++r) sum += std::exchange(cursors[r * keys + key], sum);
    offsets[key] = sum;
  });
  const auto store = reserve(prefix_sum(team, offsets.data(), keys));
  for_each_piece([&](Offset* next, bool first, size_t begin, size_t end) {
    for (size_t key = 0; first && key < keys; ++key) next[key] += offsets[key];
    produce(begin, end, [next, store](u32 key, const Value& value) { store(next[key]++, value); });
  });
  return offsets;
}

// More passes, through bins. No thread does work in proportion to the keys.
template <class Value, class Offset, class Produce, class Reserve>
Buffer<Offset> place_through_bins(Team& team, size_t count, size_t keys, Produce produce,
                                  Reserve reserve) {
  using Item = Keyed<Value>;
  const auto keyed = [&](size_t begin, size_t end, auto emit) {
    produce(begin, end, [emit](u32 key, const Value& value) { emit(key, {key, value}); });
  };
  ByKey<Item, decltype(keyed)> items(team, count, keyed);
  Buffer<Offset> offsets = filled<Offset>(team, keys + 2, 0);
  // Shifted by one, so that placing the values leaves each group's start where it belongs.
  Offset* next = &offsets[1];
  items.for_each([next](const Item& item) { ++next[item.key]; });
  const auto store = reserve(prefix_sum(team, next, keys));
  items.for_each([next, store](const Item& item) { store(next[item.key]++, item.value); });
  return offsets;
}

// The sort of group_by, into the caller's own arrays. reserve(size) makes them, and returns
// store(place, value). The result is the offsets.
template <class Value, class Offset = u32, class Produce, class Reserve>
Buffer<Offset> place_by(Team& team, size_t count, size_t keys, Produce produce, Reserve reserve) {
  return keys * team.size() <= count
             ? place_directly<Value, Offset>(team, count, keys, produce, reserve)
             : place_through_bins<Value, Offset>(team, count, keys, produce, reserve);
}

template <class Value, class Offset = u32, class Produce>
Groups<Value, Offset> group_by(Team& team, size_t count, size_t keys, Produce produce) {
  Groups<Value, Offset> groups;
  groups.offsets = place_by<Value, Offset>(team, count, keys, produce, [&](size_t size) {
    groups.values = to_scatter_into<Value>(team, size);
    return [values = groups.values.data()](size_t at, const Value& value) { values[at] = value; };
  });
  return groups;
}

}  // namespace gbtruss
