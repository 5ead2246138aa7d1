#include <stdexcept>
#include <string>

#include "graph/pattern.hpp"
#include "runtime/bits.hpp"
#include "runtime/group.hpp"

namespace gbtruss {
namespace {

void check_limit(size_t count, size_t limit, const char* what) {
  if (count <= limit) return;
  throw std::length_error("the graph has " + std::to_string(count) + " " + what +
                          ", and the limit is " + std::to_string(limit));
}

// A long row goes by a radix sort, in an even number of passes that take it to `spare` and back.
void sort_row(u32* row, size_t size, u32 bits, std::vector<u32>& spare) {
  if (std::is_sorted(row, row + size)) return;
  if (size < 48) return std::sort(row, row + size);
  if (spare.size() < size) spare.resize(size);
  const u32 passes = bits <= 16 ? 2 : 4, digit = (bits + passes - 1) / passes,
            mask = (1 << digit) - 1;
  u32 *from = row, *to = spare.data();
  for (u32 shift = 0; shift < passes * digit; shift += digit, std::swap(from, to)) {
    u32 next[257];
    std::fill_n(next, mask + 2, 0);
    for (size_t i = 0; i < size; ++i) ++next[(from[i] >> shift & mask) + 1];
    std::partial_sum(next, next + mask + 1, next);
    for (size_t i = 0; i < size; ++i) to[next[from[i] >> shift & mask]++] = from[i];
  }
}

// Drops the repeats in a row and what an earlier row has. `seen` is a zero bit for each vertex.
u32* distinct_and_new(u32* first, u32* last, Ids known, const u32* ids, u64* seen) {
  const auto mark = [seen](u32 v) {
    return std::exchange(seen[v / 64], seen[v / 64] | bit_of(v)) & bit_of(v);
  };
  // Rows that are in order and have nothing to be compared with are common, and need no marks.
  const bool rises = std::adjacent_find(first, last, std::greater_equal<>()) == last;
  if (first == last || (rises && known.size() == 0)) return last;
  for (const u32 v : known) mark(ids[v]);
  u32* kept = first;
  for (const u32 v : Ids{first, last}) *kept = v, kept += !mark(v);
  for (const u32 v : known) seen[ids[v] / 64] = 0;
  for (const u32 v : Ids{first, kept}) seen[v / 64] = 0;
  return kept;
}

// For graphs with no edge in common.
OwnedPattern unite(Team& team, OwnedPattern added, const Earlier& earlier,
                   const Buffer<Ids>& known) {
  const Pattern fresh = added.view();
  OwnedPattern all{Buffer<u32>(fresh.vertices + 1), {}, std::move(added.degrees)};
  team.for_each(earlier.graph.vertices,
                [&](size_t v) { all.degrees[earlier.ids[v]] += earlier.graph.degrees[v]; });
  team.for_each(fresh.vertices, [&](size_t v) {
    all.offsets[v] = static_cast<u32>(fresh.row(v).size() + known[v].size());
  });
  all.targets = Buffer<u32>(prefix_sum(team, all.offsets.data(), fresh.vertices));
  team.for_ranges(fresh.vertices, 1024, [&, ids = earlier.ids](size_t v, size_t end, unsigned) {
    for (; v < end; ++v) {
      // The earlier row goes to the end of the new one, and the merge never catches up with it.
      Ids a = fresh.row(v);
      u32 *out = &all.targets[all.offsets[v]], *b = out + a.size();
      const u32* stop =
          std::transform(known[v].first, known[v].last, b, [ids](u32 w) { return ids[w]; });
      while (a.first < a.last && b < stop) {
        const u32 x = *a.first, y = *b;
        *out++ = std::min(x, y), a.first += x < y, b += y < x;
      }
      for (const u32 x : a) *out++ = x;
    }
  });
  return all;
}

}  // namespace

void count_degrees(Team& team, size_t vertices, OwnedPattern& pattern) {
  const u32* targets = pattern.targets.data();
  const auto produce = [&](size_t i, size_t end, auto emit) {
    for (; i < end; ++i) emit(targets[i], targets[i]);
  };
  ByKey<u32, decltype(produce)> ends(team, pattern.targets.size(), produce);
  Buffer<u32> degrees(vertices);
  team.for_each(vertices,
                [&](size_t v) { degrees[v] = pattern.offsets[v + 1] - pattern.offsets[v]; });
  ends.for_each([counts = degrees.data()](u32 v) { ++counts[v]; });
  pattern.degrees = std::move(degrees);
}

Cleaned clean(Team& team, size_t vertices, const u32* sources, const u32* targets, size_t count,
              const Earlier& earlier, const std::function<void()>& spent) {
  check_limit(vertices, kMaxVertices, "vertices");
  auto rows = group_by<u32, u64>(team, count, vertices, [&](size_t i, size_t end, auto emit) {
    for (; i < end; ++i) {
      const u32 low = std::min(sources[i], targets[i]), high = std::max(sources[i], targets[i]);
      if (high >= vertices) throw std::invalid_argument("a vertex id is out of range");
      if (low != high) emit(low, high);
    }
  });
  spent();
  Buffer<Ids> known = filled(team, earlier.ids ? vertices : 0, Ids{});
  team.for_each(earlier.graph.vertices,
                [&](size_t v) { known[earlier.ids[v]] = earlier.graph.row(v); });
  OwnedPattern pattern{Buffer<u32>(vertices + 1), {}, {}};
  PerWorker<Buffer<u64>> seen(team);
  PerWorker<std::vector<u32>> spare(team);
  PerWorker<u64> distinct(team);
  team.for_ranges(vertices, 1024, [&](size_t v, size_t end, unsigned worker) {
    if (seen[worker].size() == 0) seen[worker] = zeroed<u64>(vertices / 64 + 1);
    for (; v < end; ++v) {
      u32 *first = &rows.values[rows.offsets[v]], *last = &rows.values[rows.offsets[v + 1]];
      last = distinct_and_new(first, last, earlier.ids ? known[v] : Ids{}, earlier.ids,
                              seen[worker].data());
      sort_row(first, last - first, highest_one(vertices) + 1, spare[worker]);
      pattern.offsets[v] = static_cast<u32>(last - first);
      distinct[worker] += pattern.offsets[v];
    }
  });
  check_limit(distinct.sum() + earlier.graph.edges, kMaxEdges, "edges");
  const u32 edges = prefix_sum(team, pattern.offsets.data(), vertices);
  pattern.targets = Buffer<u32>(edges);
  team.for_each(vertices, [&](size_t v) {
    std::copy_n(&rows.values[rows.offsets[v]], pattern.offsets[v + 1] - pattern.offsets[v],
                &pattern.targets[pattern.offsets[v]]);
  });
  const u64 proper = rows.values.size();
  rows = {};
  count_degrees(team, vertices, pattern);
  if (earlier.ids) pattern = unite(team, std::move(pattern), earlier, known);
  return {std::move(pattern), count - proper, proper - edges};
}

}  // namespace gbtruss
