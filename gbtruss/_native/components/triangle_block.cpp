// Triangles in lexicographic order, a bounded block at a time, straight from the sorted rows.
//
// The third corners of edge (u, v) are what row v shares with the rest of row u. The shorter side
// pays, so hubs cost O(m^1.5 log m) in all, and its length bounds the output before any search.
// No index is built, so listing can stop and resume at any edge.
#include "components/components.hpp"
#include "runtime/group.hpp"

namespace gbtruss {
namespace {

constexpr size_t kTasks = 64, kTaskWork = 1 << 14;
// A binary search costs about as much as testing this many marks.
constexpr u32 kSearchCost = 16;

// A run of edges, with room from `first_slot` on for all the triangles that it could have.
struct Task {
  u32 first_edge;
  size_t first_slot;
};

// Returns one task more than there are, which marks the end.
std::vector<Task> plan(const Pattern& graph, u32 edge) {
  std::vector<Task> tasks{{edge, 0}};
  const u32* row_end = std::upper_bound(graph.offsets, graph.offsets + graph.vertices, edge);
  for (size_t slots = 0; tasks.size() <= kTasks && edge < graph.edges;) {
    for (const size_t full = slots + kTaskWork; slots < full && edge < graph.edges; ++edge) {
      while (*row_end <= edge) ++row_end;
      const u32 v = graph.targets[edge];
      slots += 1 + std::min(*row_end - edge - 1, graph.offsets[v + 1] - graph.offsets[v]);
    }
    tasks.push_back({edge, slots});
  }
  return tasks;
}

// One worker's bitmap of the row that it is in.
class RowMarks {
 public:
  void move_to(const Pattern& graph, u32 row) {
    if (row == row_) return;
    if (row_ == kNone) {
      words_.resize(graph.vertices / 64 + 1);
    } else {
      flip(graph, row_);
    }
    flip(graph, row_ = row);
  }
  bool has(u32 vertex) const { return words_[vertex / 64] >> vertex % 64 & 1; }

 private:
  void flip(const Pattern& graph, u32 row) {
    std::for_each(graph.targets + graph.offsets[row], graph.targets + graph.offsets[row + 1],
                  [&](u32 vertex) { words_[vertex / 64] ^= u64{1} << vertex % 64; });
  }

  std::vector<u64> words_;
  u32 row_ = kNone;
};

// Writes the third corners of edge e = (u, v), and perhaps one spare value, and returns their end.
u32* third_corners(const Pattern& graph, RowMarks& marks, u32 u, u32 v, u32 e, u32* out) {
  const u32 *rest = graph.targets + e + 1, *rest_end = graph.targets + graph.offsets[u + 1];
  const u32 *row = graph.targets + graph.offsets[v],
            *row_end = graph.targets + graph.offsets[v + 1];
  if ((row_end - row) / kSearchCost < rest_end - rest) {
    marks.move_to(graph, u);
    for (; row < row_end; ++row) {
      *out = *row;
      out += marks.has(*row);
    }
  } else {
    for (; rest < rest_end; ++rest) {
      row = std::lower_bound(row, row_end, *rest);
      if (row < row_end && *row == *rest) *out++ = *rest;
    }
  }
  return out;
}

}  // namespace

TriangleBlock triangle_block(Team& team, const Pattern& graph, const i64* names, u32 first_edge) {
  const std::vector<Task> tasks = plan(graph, first_edge);
  const size_t count = tasks.size() - 1;
  const auto for_each_edge = [&](size_t task, auto visit) {
    graph.for_each_edge(tasks[task].first_edge, tasks[task + 1].first_edge, visit);
  };
  Buffer<u32> thirds(tasks.back().first_slot), found(tasks.back().first_edge - first_edge);
  std::vector<size_t> first_row(count + 1);
  PerWorker<RowMarks> marks(team);
  team.run(count, [&](size_t task, unsigned worker) {
    u32 *const start = &thirds[tasks[task].first_slot], *out = start;
    for_each_edge(task, [&](u32 u, u32 v, u32 e) {
      u32* const end = third_corners(graph, marks[worker], u, v, e, out);
      found[e - first_edge] = static_cast<u32>(end - out);
      out = end;
    });
    first_row[task] = out - start;
  });
  Buffer<i64> corners(3 * prefix_sum(team, first_row.data(), count));
  team.run(count, [&](size_t task, unsigned) {
    const u32* third = &thirds[tasks[task].first_slot];
    i64* out = &corners[3 * first_row[task]];
    for_each_edge(task, [&](u32 u, u32 v, u32 e) {
      for (u32 left = found[e - first_edge]; left > 0; --left, out += 3) {
        out[0] = names[u], out[1] = names[v], out[2] = names[*third++];
      }
    });
  });
  return {std::move(corners), tasks.back().first_edge};
}

}  // namespace gbtruss
