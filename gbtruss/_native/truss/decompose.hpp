// Trusses. Results have one value for each edge of the pattern.
#pragma once

#include "graph/pattern.hpp"
#include "truss/job.hpp"

namespace gbtruss {

Buffer<i64> trussness(const Job& job, const Pattern& graph);

// For k >= 3.
Buffer<bool> ktruss(const Job& job, const Pattern& graph, u32 k);

// The edges that lie in a triangle, in the order in which the lean form removes them. The rest of
// the array holds the number of edges.
Buffer<u32> removal_order(Job job, const Pattern& graph);

struct MaxTruss {
  u32 k;
  Buffer<bool> edges;
};
MaxTruss max_truss(const Job& job, const Pattern& graph);

}  // namespace gbtruss
