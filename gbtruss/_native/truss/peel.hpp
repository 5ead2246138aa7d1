// Peeling one oriented graph. Level L removes edges until all have support above L; those that it
// removes have trussness L + 2.
#pragma once

#include "truss/job.hpp"

namespace gbtruss {

// What a stage of peeling asks for as it ends.
enum class Next {
  kDone,
  kCompact,  // drop the removed edges, and go on with the supports of the others
  kRecount,  // drop them and count afresh, which is cheaper than breaking their triangles
};

struct Stage {
  Oriented graph;
  Buffer<u32> support;          // empty until it has been counted
  u32 level;                    // the first that is unfinished
  bool mostly_cliques = false;  // of the edges that the last stage removed
};

// Peels towards the level `last`, in the form that suits the graph and the memory.
Next peel(const Job& job, Stage& stage, u32 last);

}  // namespace gbtruss
