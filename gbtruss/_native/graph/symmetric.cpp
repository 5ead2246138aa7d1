// Between a pattern and the whole symmetric matrix, in compressed sorted rows.
#include "graph/pattern.hpp"
#include "runtime/group.hpp"
#include "scanner/names.hpp"

namespace gbtruss {

std::optional<OwnedPattern> upper_triangle(Team& team, size_t rows, const u64* offsets,
                                           const u64* columns, u64 seed) {
  OwnedPattern upper{Buffer<u32>(rows + 1), {}, Buffer<u32>(rows)};
  // The hashes of an entry and of its mirror image cancel.
  const auto read_row = [=, &upper](u64 u) {
    u64 sum = 0, above = 0;
    for (size_t i = offsets[u], end = offsets[u + 1]; i < end; ++i) {
      const u64 v = columns[i], up = (u - v) >> 63;  // No branch: it would be mispredicted.
      sum += (scramble(seed ^ ((u + v) << 32 | (u - v) * (1 - 2 * up))) * (2 * up - 1));
      above += up;
    }
    upper.offsets[u] = u32(above), upper.degrees[u] = u32(offsets[u + 1] - offsets[u]);
    return sum;
  };
  if (sum_of(team, rows, read_row, 256) != 0) return {};
  upper.targets = Buffer<u32>(prefix_sum(team, upper.offsets.data(), rows));
  team.for_ranges(rows, 256, [=, at = upper.offsets.data(), &upper](u64 u, u64 end, unsigned) {
    u32* to = upper.targets.data();
    for (; u < end; ++u) {
      const u64* from = columns + offsets[u + 1] - at[u + 1];
      for (u32 e = at[u], stop = at[u + 1]; e < stop; ++e) to[e] = u32(from[e]);
    }
  });
  return upper;
}

// A row's entries are in the order of the edges, so two tasks can fill the rows from both ends.
void mirror(Team& team, const Pattern& graph, const i64* values, i64* entries) {
  team.run(2, [=](size_t back, unsigned) {
    Buffer<u32> next(graph.vertices);
    for (u32 v = 0, at = 0; v < graph.vertices; at += graph.degrees[v++]) {
      next[v] = back ? at + graph.degrees[v] - 1 : at;
    }
    const u32 step = back ? ~0u : 1, half = (graph.edges + back) / 2;
    u32 u = back ? graph.vertices - 1 : 0;
    for (u32 i = 0, e = back ? graph.edges - 1 : 0; i < half; ++i, e += step) {
      while (e < graph.offsets[u] || e >= graph.offsets[u + 1]) u += step;
      const u32 v = graph.targets[e];
      entries[next[u]] = values ? values[e] : v, entries[next[v]] = values ? values[e] : u;
      next[u] += step, next[v] += step;
    }
  });
}

}  // namespace gbtruss
