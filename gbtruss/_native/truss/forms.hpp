// Which form of peeling suits a graph. All give the same answer.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// Whether a graph with this sum of supports fits as rows of bits, and peels faster so.
bool worth_bit_rows(const Job& job, const Oriented& graph, u64 support);

// Whether a graph has no hubs, and most of its edges have one of a few supports. They then go in a
// few great waves, which the lean form drops without listing their triangles.
bool is_mesh_like(const Oriented& graph, const u32* support);

// What a sample of its edges says of a graph's fans.
struct FanForecast {
  FanForecast(const Job& job, const Oriented& graph);

  bool worth_keeping = false;  // they fit, and would be the fastest form
  // Meshes, and graphs in which few look-ups find a triangle, often lose most of their edges at the
  // first level. Plain supports show that for less, so there they come first.
  bool surely_needed = false;
};

}  // namespace gbtruss
