// Both directions of every surviving edge, in sorted rows, for finding an edge's triangles.
#pragma once

#include "truss/peel.hpp"

namespace gbtruss {

class Neighbourhoods {
 public:
  // Holds the edges of `graph` that are not removed.
  Neighbourhoods(Team& team, const Oriented& graph, const u32* support);

  void drop_gone(Team& team, const Fate* fates);

  // Those that had an edge when the rows were last built or compacted.
  u64 vertices() const { return vertices_; }

  void anticipate(u32 v) const { prefetch(offsets_ + v), prefetch(&rows_[v]); }

  // Tails are kept for every kStride-th edge only, and the others are found from there.
  u32 tail_near(u32 edge) const { return tails_[edge / kStride]; }
  u32 tail_of(u32 edge) const {
    u32 tail = tail_near(edge);
    if (tails_[edge / kStride + 1] - tail > 2 * kStride) {
      const u32* end = offsets_ + tails_[edge / kStride + 1] + 1;
      return static_cast<u32>(std::upper_bound(offsets_ + tail, end, edge) - offsets_ - 1);
    }
    tail += offsets_[tail + 1] <= edge;
    tail += offsets_[tail + 1] <= edge;
    while (offsets_[tail + 1] <= edge) ++tail;
    return tail;
  }

  RowPair rows_of(u32 u, u32 v) const {
    const Row a = rows_[u], b = rows_[v];
    return {a.begin, a.end, b.begin, b.end};
  }

  const u32* neighbours() const { return neighbours_.data(); }
  const u32* edges() const { return edges_.data(); }

 private:
  struct Row {
    u32 begin, end;
  };

  static constexpr u32 kStride = 8;

  void fill_rows(Team& team, const Oriented& graph, const u32* support);

  const u32* const offsets_;
  Buffer<Row> rows_;
  Buffer<u32> neighbours_, edges_, tails_;
  u64 vertices_ = 0;
  std::vector<Row> tasks_;  // ranges of vertices with about equal shares of the entries
};

}  // namespace gbtruss
