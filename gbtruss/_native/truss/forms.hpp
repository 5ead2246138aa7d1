// Which form of peeling suits a graph. All give the same answer.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// Whether a graph of this size, and this sum of supports, fits the budget as rows of bits and peels
// faster so than by intersecting rows.
bool worth_bit_rows(const Job& job, u64 vertices, u64 edges, u64 support);

// Whether a graph has no hubs, and most of its edges have one of a few supports. They then go in a
// few great waves, which the lean form drops without listing their triangles.
bool is_mesh_like(const Oriented& graph, const u32* support);

// What a sample of its edges says of a graph's fans.
class FanForecast {
 public:
  FanForecast(const Job& job, const Oriented& graph);

  // The bytes that fans may take beside the graph.
  u64 room() const { return room_for(edges_); }
  bool worth_keeping() const { return faster_ && fit(edges_); }
  // Meshes, and graphs in which few look-ups find a triangle, often lose most of their edges at the
  // first level. Plain supports show that for less, so there they come first.
  bool worth_keeping_at_once() const { return worth_keeping() && surely_needed_; }
  // Whether it is time to start again on the survivors, whose fans would fit.
  bool worth_restarting(u64 survivors) const {
    return faster_ && 2 * survivors <= edges_ && fit(survivors);
  }

 private:
  u64 room_for(u64 edges) const;
  bool fit(u64 edges) const;

  const Job& job_;
  const u64 edges_;
  double bytes_an_edge_ = 0;
  bool faster_ = false, surely_needed_ = false;
};

}  // namespace gbtruss
