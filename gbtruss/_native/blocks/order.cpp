#include "blocks/order.hpp"

#include "blocks/vertex_set.hpp"
#include "runtime/group.hpp"

namespace gbtruss::blocks {
namespace {

template <class T, class Compute>
Buffer<T> tabulate(Team& team, size_t count, Compute compute) {
  Buffer<T> values(count);
  team.for_ranges(count, Team::kGrain, [&](size_t i, size_t end, unsigned) {
    for (T* out = values.data(); i < end; ++i) out[i] = compute(i);
  });
  return values;
}

}  // namespace

Compacted compact(Team& team, size_t vertices, Span<u32> sources, const u32* targets) {
  VertexSet touched(vertices);
  for (size_t e = 0; e < sources.size; ++e) {
    touched.insert(sources[e]);
    touched.insert(targets[e]);
  }
  Buffer<u32> members(touched.number());
  touched.for_each([next = members.data()](u32 v) mutable { *next++ = v; });
  const auto positions = [&](const u32* ids) {
    return tabulate<u32>(team, sources.size, [&](size_t e) { return touched.index(ids[e]); });
  };
  return {std::move(members), positions(sources.data), positions(targets)};
}

Buffer<u32> number_by_key(Span<u32> keys, Span<u32> first) {
  std::vector<u32> next(first.begin(), first.end());
  Buffer<u32> numbers(keys.size);
  for (size_t i = 0; i < keys.size; ++i) numbers[i] = next.at(keys[i])++;
  return numbers;
}

Buffer<Pair> lower_entries(Team& team, Span<u32> sources, const u32* targets, const u32* new_id) {
  return tabulate<Pair>(team, sources.size, [=](size_t e) {
    const u32 u = new_id[sources[e]], v = new_id[targets[e]];
    return std::max(pair_of(u, v), pair_of(v, u));
  });
}

Buffer<u32> block_owners(Team& team, Span<Pair> entries, Grid grid) {
  return tabulate<u32>(team, entries.size, [=](size_t e) { return grid.owner(entries[e]); });
}

Buffer<u32> slab_owners(Team& team, Span<Pair> entries, const u32* support, u32 ranks,
                        bool by_row) {
  return tabulate<u32>(team, entries.size, [=, among = Divisor(ranks)](size_t e) {
    return support[e] ? (by_row ? row_of(entries[e]) : column_of(entries[e])) % among : ranks;
  });
}

}  // namespace gbtruss::blocks
