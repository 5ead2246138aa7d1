// Both directions of every surviving edge, in sorted rows, for finding an edge's triangles.
#pragma once

#include "graph/oriented.hpp"

namespace gbtruss {

// An edge is Going during the round that removes it.
enum Fate : u8 { kStays = 0, kGoing = 1, kGone = 2 };

class Neighbourhoods {
 public:
  // Holds the edges of `graph` that are not removed.
  Neighbourhoods(Team& team, const Simd& simd, const Oriented& graph, const u32* support);

  void drop_gone(Team& team, const Fate* fates);

  RowPair rows_of(u32 u, u32 v) const {
    const Row a = rows_[u], b = rows_[v];
    return a.end - a.begin <= b.end - b.begin ? RowPair{a.begin, a.end, b.begin, b.end}
                                              : RowPair{b.begin, b.end, a.begin, a.end};
  }

  void prefetch_rows(const RowPair& rows) const {
    for (const u32 start : {rows.a, rows.b}) {
      prefetch(&neighbours_[start]);
      prefetch(&neighbours_[start] + 16);
      prefetch(&edges_[start]);
    }
  }

  // As Simd::intersect. edge_at turns the positions into edges.
  u32 intersect(RowPair& rows, u32 wanted, u32* in_a, u32* in_b) const {
    const bool lopsided = (rows.b_end - rows.b) / kLopsided > rows.a_end - rows.a;
    return lopsided ? search(rows, wanted, in_a, in_b)
                    : simd_.intersect(neighbours_.data(), rows, wanted, in_a, in_b);
  }

  u32 edge_at(u32 position) const { return edges_[position]; }

 private:
  static constexpr u32 kLopsided = 32;
  struct Row {
    u32 begin, end;
  };

  u32 search(RowPair& rows, u32 wanted, u32* in_a, u32* in_b) const;

  const Simd& simd_;
  Buffer<Row> rows_;
  Buffer<u32> neighbours_, edges_;
  std::vector<Row> tasks_;  // ranges of vertices with about equal shares of the entries
};

}  // namespace gbtruss
