// Peeling a graph that is dense enough to be held as rows of bits.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// As `peel`, for a graph whose edges without support are marked removed. It returns false once so
// few edges are left that shorter rows would repay a new stage.
bool peel_dense(const Job& job, const Oriented& graph, u32* support, u32& level, u32 last);

}  // namespace gbtruss
