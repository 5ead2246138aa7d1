// Trusses. Results have one value for each edge of the pattern.
#pragma once

#include "graph/pattern.hpp"
#include "truss/job.hpp"

namespace gbtruss {

Buffer<i64> trussness(const Job& job, const Pattern& graph);

// For k >= 3.
Buffer<bool> ktruss(const Job& job, const Pattern& graph, u32 k);

struct MaxTruss {
  u32 k;
  Buffer<bool> edges;
};
MaxTruss max_truss(const Job& job, const Pattern& graph);

}  // namespace gbtruss
