// Both directions of every surviving edge, in sorted rows, for finding an edge's triangles.
#pragma once

#include "graph/oriented.hpp"

namespace gbtruss {

// A removed edge's support is replaced by kRemoved + its level.
constexpr u32 kRemoved = 1u << 31;

class Neighbourhoods {
 public:
  // Holds the edges of `graph` that are not removed.
  Neighbourhoods(Team& team, const Oriented& graph, const u32* support);

  void drop_gone(Team& team, const Fate* fates);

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

  Buffer<Row> rows_;
  Buffer<u32> neighbours_, edges_;
  std::vector<Row> tasks_;  // ranges of vertices with about equal shares of the entries
};

}  // namespace gbtruss
