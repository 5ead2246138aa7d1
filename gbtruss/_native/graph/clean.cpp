#include <stdexcept>
#include <string>

#include "graph/pattern.hpp"
#include "runtime/group.hpp"

namespace gbtruss {
namespace {

void check_limit(size_t count, size_t limit, const char* what) {
  if (count <= limit) return;
  throw std::length_error("the graph has " + std::to_string(count) + " " + what +
                          ", and the limit is " + std::to_string(limit));
}

}  // namespace

void count_degrees(Team& team, size_t vertices, OwnedPattern& pattern) {
  const u32* targets = pattern.targets.data();
  const ByKey<u32> ends(team, pattern.targets.size(), [&](size_t i, size_t end, auto emit) {
    for (; i < end; ++i) emit(targets[i], targets[i]);
  });
  Buffer<u32> degrees(vertices);
  team.for_each(vertices,
                [&](size_t v) { degrees[v] = pattern.offsets[v + 1] - pattern.offsets[v]; });
  ends.for_each(team, [counts = degrees.data()](u32 v) { ++counts[v]; });
  pattern.degrees = std::move(degrees);
}

Cleaned clean(Team& team, size_t vertices, const u32* sources, const u32* targets, size_t count) {
  check_limit(vertices, kMaxVertices, "vertices");
  auto rows = group_by<u32, u64>(team, count, vertices, [&](size_t i, size_t end, auto emit) {
    for (; i < end; ++i) {
      const u32 low = std::min(sources[i], targets[i]), high = std::max(sources[i], targets[i]);
      if (high >= vertices) throw std::invalid_argument("a vertex id is out of range");
      if (low != high) emit(low, high);
    }
  });
  OwnedPattern pattern{Buffer<u32>(vertices + 1), {}, {}};
  PerWorker<u64> distinct(team);
  team.for_ranges(vertices, 1024, [&](size_t v, size_t end, unsigned worker) {
    for (; v < end; ++v) {
      u32 *first = &rows.values[rows.offsets[v]], *last = &rows.values[rows.offsets[v + 1]];
      if (!std::is_sorted(first, last)) std::sort(first, last);
      pattern.offsets[v] = static_cast<u32>(std::unique(first, last) - first);
      distinct[worker] += pattern.offsets[v];
    }
  });
  check_limit(distinct.sum(), kMaxEdges, "edges");
  const u32 edges = prefix_sum(team, pattern.offsets.data(), vertices);
  pattern.targets = Buffer<u32>(edges);
  team.for_each(vertices, [&](size_t v) {
    std::copy_n(&rows.values[rows.offsets[v]], pattern.offsets[v + 1] - pattern.offsets[v],
                &pattern.targets[pattern.offsets[v]]);
  });
  const u64 proper = rows.values.size();
  rows = {};
  count_degrees(team, vertices, pattern);
  return {std::move(pattern), count - proper, proper - edges};
}

}  // namespace gbtruss
