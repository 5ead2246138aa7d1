// Peeling one oriented graph. Level L removes edges until all have support above L; those that it
// removes have trussness L + 2.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// Peels the levels from `level` to `last`, and returns true. If it becomes cheaper to count the
// survivors' support afresh than to remove the frontier triangle by triangle, it returns false with
// the frontier marked removed and `level` at the unfinished level. May free graph.incoming.
bool peel(const Job& job, Oriented& graph, u32* support, u32& level, u32 last);

}  // namespace gbtruss
