// Peeling a graph that is dense enough to be held as rows of bits.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// Whether a graph of this size, and this sum of supports, fits the budget as rows of bits and
// peels faster so.
bool worth_bit_rows(const Job& job, u64 vertices, u64 edges, u64 support);

// As `peel`, for a graph whose edges without support are marked removed. It returns false once so
// few edges are left that shorter rows would repay a new stage.
bool peel_dense(const Job& job, const Oriented& graph, u32* support, u32& level, u32 last);

}  // namespace gbtruss
