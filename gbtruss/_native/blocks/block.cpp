#include "blocks/block.hpp"

#include <stdexcept>

#include "graph/oriented.hpp"

namespace gbtruss::blocks {
namespace {

constexpr size_t kRowsATask = 256;

// Sorts each row. In degree order rows are short, so ranking by all pairs beats a sort.
template <class Column, class Place>
void sort_rows(Team& team, const Simd& simd, Block& block, Extent extent, Column column,
               Place place) {
  PerWorker<Buffer<u32>> scratch(team);
  const size_t longest = std::min<size_t>(extent.width, kMaxRow) + 16;
  team.for_ranges(extent.height, kRowsATask, [&](size_t row, size_t end, unsigned worker) {
    if (scratch[worker].size() == 0) scratch[worker] = Buffer<u32>(2 * longest);
    u32 *keys = scratch[worker].data(), *ranks = keys + longest;
    for (; row < end; ++row) {
      const u32 start = block.offsets[row], size = block.offsets[row + 1] - start;
      if (size >= kMaxRow) throw std::length_error("a block is too dense: use more ranks");
      for (u32 i = 0; i < size; ++i) keys[i] = column(start + i);
      simd.rank(keys, size, ranks);
      for (u32 i = 0; i < size; ++i) {
        block.columns[start + ranks[i]] = keys[i];
        place(start + i, start + ranks[i]);
      }
    }
  });
}

}  // namespace

Block build_block(Team& team, const Simd& simd, Span<Pair> entries, Grid grid, Extent extent,
                  bool places) {
  if (entries.size > kMaxEdges) throw std::length_error("a block is too large: use more ranks");
  const auto group_rows = [&](auto value) {
    const auto produce = [=](size_t i, size_t end, auto emit) {
      for (; i < end; ++i) emit(grid.local_row(row_of(entries[i])), value(i));
    };
    return group_by<decltype(value(0))>(team, entries.size, extent.height, produce);
  };
  const auto column = [=](size_t i) { return grid.local_column(column_of(entries[i])); };
  Block block;
  if (places) {
    auto rows = group_rows([=](size_t i) { return pair_of(static_cast<u32>(i), column(i)); });
    block.offsets = std::move(rows.offsets);
    block.columns = Buffer<u32>(entries.size);
    block.places = Buffer<u32>(entries.size);
    sort_rows(
        team, simd, block, extent, [&](u32 at) { return column_of(rows.values[at]); },
        [&](u32 from, u32 to) { block.places[row_of(rows.values[from])] = to; });
  } else {
    auto rows = group_rows(column);
    block.offsets = std::move(rows.offsets);
    block.columns = std::move(rows.values);
    block.places = Buffer<u32>(0);
    sort_rows(
        team, simd, block, extent, [&](u32 at) { return block.columns[at]; }, [](u32, u32) {});
  }
  const u32 *offsets = block.offsets.data(), *columns = block.columns.data();
  auto transposed =
      group_by<Pair>(team, entries.size, extent.width, [=](size_t begin, size_t end, auto emit) {
        for_each_entry(offsets, extent.height, begin, end, [&](u32 row, u32 at) {
          emit(columns[at], pair_of(row, at - offsets[row]));
        });
      });
  block.column_offsets = std::move(transposed.offsets);
  block.by_column = std::move(transposed.values);
  return block;
}

Buffer<u32> pack_rows(Team& team, Rows block, Span<u32> rows) {
  const auto length = [&](u32 row) { return block.offsets[row + 1] - block.offsets[row]; };
  size_t entries = 0;
  for (const u32 row : rows) entries += length(row);
  Buffer<u32> message(rows.size + 1 + entries);
  team.for_each(rows.size, [&](size_t t) { message[t] = length(rows[t]); });
  prefix_sum(team, message.data(), rows.size);
  u32* columns = &message[rows.size + 1];
  team.for_each(rows.size, [&](size_t t) {
    std::copy_n(block.columns + block.offsets[rows[t]], length(rows[t]), columns + message[t]);
  });
  return message;
}

void add_to_rows(Span<u32> offsets, Span<u32> rows, const u32* counts, u32* support) {
  for (const u32 row : rows) {
    for (size_t at = offsets[row], end = offsets[row + 1]; at < end; ++at) support[at] += *counts++;
  }
}

}  // namespace gbtruss::blocks
