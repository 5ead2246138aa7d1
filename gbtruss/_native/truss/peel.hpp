// Peeling one oriented graph. Level L removes edges until all have support above L; those that it
// removes have trussness L + 2.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// A removed edge's support is replaced by kRemoved + its level.
constexpr u32 kRemoved = 1u << 31;

// Peels the levels from `level` to `last`, and returns true. If it becomes cheaper to count the
// survivors' support afresh than to remove the frontier triangle by triangle, or to peel them in
// the other form, it returns false with the frontier marked removed and `level` at the unfinished
// level.
struct Peeled {
  Buffer<u32> support;
  bool done;
};
Peeled peel(const Job& job, Oriented& graph, u32& level, u32 last);

}  // namespace gbtruss
