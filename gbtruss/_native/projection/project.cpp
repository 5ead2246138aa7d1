// The strict upper triangle of B' * B, where B has a row for each group and a column for each
// member, keeping the entries of at least `min_shared`.
//
// The product is made one row at a time, as in Gustavson's method: a member's row merges the lists
// of those who come after it in each of its groups. Every row is merged twice, to count and then to
// write. So the size is known before the result is allocated, and a pair that is not kept is never
// stored. A thread's own memory is about 1 MiB, however many members there are.
#include "projection/project.hpp"

#include <limits>
#include <memory>

#include "projection/window.hpp"
#include "runtime/group.hpp"

namespace gbtruss {
namespace {

// One row may be as long as the input, so a task has few rows, and Ctrl-C is seen soon.
constexpr size_t kRowsInTask = 64;
// A binary search in a long list costs about as much as merging this many of its items.
constexpr size_t kSearchCost = 16;

// The members of one group who come after a given member, as positions in the two-mode graph.
struct Tail {
  u32 begin, end;
  u32 size() const { return end - begin; }
};

Groups<Tail> tails_by_member(Team& team, const Pattern& two_mode, u32 groups, u32 max_group) {
  const auto produce = [&](size_t begin, size_t end, auto emit) {
    two_mode.for_each_edge(begin, end, [&](u32 group, u32 member, u32 place) {
      const Tail tail{place + 1, two_mode.offsets[group + 1]};
      if (tail.size() && two_mode.row(group).size() <= max_group) emit(member - groups, tail);
    });
  };
  return group_by<Tail>(team, two_mode.edges, two_mode.vertices - groups, produce);
}

// One thread's means of merging tails.
class TailMerger {
 public:
  TailMerger(const Pattern& two_mode, u32 min_shared)
      : members_(two_mode.targets),
        min_shared_(min_shared),
        counts_(min_shared > 1 ? std::min(two_mode.vertices, Window::kSize) : 0) {}

  // Calls emit(member), in rising order, for those who are in at least `min_shared` of the tails.
  template <class Emit>
  void merge(const Tail* first, const Tail* last, Emit emit) {
    if (static_cast<size_t>(last - first) < min_shared_) return;
    if (last - first == 1) {
      std::for_each(members_ + first->begin, members_ + first->end, emit);
      return;
    }
    merged_.assign(first, last);
    if (min_shared_ == 1) return sweep([](u32) {}, [&](u32 member, u32) { emit(member); });
    set_longest_aside();
    sweep([&](u32 slot) { ++counts_[slot]; },
          [&](u32 member, u32 slot) {
            if (shares_enough(member, std::exchange(counts_[slot], 0))) emit(member);
          });
  }

 private:
  // Passes over the tails one window of ids at a time. Calls meet(slot) for each item, and then
  // finish(member, slot) for each distinct member of the window.
  template <class Meet, class Finish>
  void sweep(Meet meet, Finish finish) {
    while (!merged_.empty()) {
      u32 base = std::numeric_limits<u32>::max();
      for (const Tail& tail : merged_) base = std::min(base, members_[tail.begin]);
      size_t unfinished = 0;
      for (Tail tail : merged_) {
        for (; tail.size() && members_[tail.begin] - base < Window::kSize; ++tail.begin) {
          const u32 slot = members_[tail.begin] - base;
          window_.insert(slot);
          meet(slot);
        }
        if (tail.size()) merged_[unfinished++] = tail;
      }
      merged_.resize(unfinished);
      window_.drain([&](u32 slot) { finish(base + slot, slot); });
    }
  }

  // Whoever is in `min_shared` tails is in one besides the longest `min_shared - 1`. So those need
  // only be searched, and one huge group does not cost the square of its size.
  void set_longest_aside() {
    const auto longer = [](const Tail& a, const Tail& b) { return a.size() > b.size(); };
    const auto rest = merged_.begin() + (min_shared_ - 1);
    std::nth_element(merged_.begin(), rest, merged_.end(), longer);
    size_t candidates = 0;
    for (auto tail = rest; tail != merged_.end(); ++tail) candidates += tail->size();
    const auto worth_searching = [&](const Tail& x) { return x.size() > kSearchCost * candidates; };
    const auto aside = std::partition(merged_.begin(), rest, worth_searching);
    searched_.assign(merged_.begin(), aside);
    merged_.erase(merged_.begin(), aside);
  }

  bool shares_enough(u32 member, u32 shared) const {
    for (size_t left = searched_.size(); shared < min_shared_;) {
      if (shared + left < min_shared_) return false;
      const Tail& tail = searched_[--left];
      shared += std::binary_search(members_ + tail.begin, members_ + tail.end, member);
    }
    return true;
  }

  const u32* const members_;
  const u32 min_shared_;
  std::vector<Tail> merged_, searched_;
  std::vector<u32> counts_;  // for each slot of the window
  Window window_;
};

// Where one group is enough for an edge, a row is at least as long as its longest tail.
u64 fewest_edges(Team& team, const Groups<Tail>& tails, size_t vertices) {
  PerWorker<u64> edges(team);
  team.for_ranges(vertices, Team::kGrain, [&](size_t v, size_t end, unsigned worker) {
    for (; v < end; ++v) {
      u32 longest = 0;
      for (u32 i = tails.offsets[v]; i < tails.offsets[v + 1]; ++i) {
        longest = std::max(longest, tails.values[i].size());
      }
      edges[worker] += longest;
    }
  });
  return edges.sum();
}

}  // namespace

Projected project(Team& team, const Pattern& two_mode, u32 groups, const ProjectionRules& rules) {
  const size_t vertices = two_mode.vertices - groups;
  Groups<Tail> tails = tails_by_member(team, two_mode, groups, rules.max_group);
  if (rules.min_shared == 1) {
    if (const u64 edges = fewest_edges(team, tails, vertices); edges > rules.most_edges) {
      return {edges, {}};
    }
  }

  PerWorker<std::unique_ptr<TailMerger>> mergers(team);
  const auto merge_row = [&](size_t v, unsigned worker, auto emit) {
    auto& merger = mergers[worker];
    if (!merger) merger = std::make_unique<TailMerger>(two_mode, rules.min_shared);
    merger->merge(&tails.values[tails.offsets[v]], &tails.values[tails.offsets[v + 1]], emit);
  };

  OwnedPattern result{Buffer<u32>(vertices + 1), {}, {}};
  std::atomic<u64> edges{0};
  team.for_ranges(vertices, kRowsInTask, [&](size_t v, size_t end, unsigned worker) {
    if (edges.load(std::memory_order_relaxed) > rules.most_edges) return;
    u64 found = 0;
    for (; v < end; ++v) {
      u32 length = 0;
      merge_row(v, worker, [&](u32) { ++length; });
      found += result.offsets[v] = length;
    }
    edges.fetch_add(found, std::memory_order_relaxed);
  });
  if (edges > rules.most_edges) return {edges, {}};

  result.targets = Buffer<u32>(prefix_sum(team, result.offsets.data(), vertices));
  team.for_ranges(vertices, kRowsInTask, [&](size_t v, size_t end, unsigned worker) {
    u32* out = &result.targets[result.offsets[v]];
    for (; v < end; ++v) {
      if (result.offsets[v] == result.offsets[v + 1]) continue;
      merge_row(v, worker, [&](u32 member) { *out++ = member - groups; });
    }
  });
  tails = {};
  count_degrees(team, vertices, result);
  return {edges, std::move(result)};
}

}  // namespace gbtruss
