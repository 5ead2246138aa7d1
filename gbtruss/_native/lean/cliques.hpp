// Removing a clique from a sparse graph without listing its triangles.
//
// When the level reaches a clique, nearly all its edges go at once, and its triangles die whole.
// So copy out the neighbourhood of one of its vertices, and count supports within the copy, by rows
// of bits. A frontier edge that has all its support there can go at once. A second count without
// those edges tells the others what they have lost. Nothing rests on its being a true clique.
#pragma once

#include "lean/index.hpp"
#include "truss/job.hpp"

namespace gbtruss::lean {

class Cliques {
 public:
  struct Outcome {
    u64 removed = 0, triangles = 0;
    std::vector<u32> fallen;   // the edges that have joined the frontier
    std::vector<u32> lowered;  // the others that have lost support
  };

  Cliques(const Job& job, const Oriented& graph, Index& index, u32* support)
      : job_(job), graph_(graph), index_(index), support_(support) {}

  // Whether a frontier could hold a clique that is large enough to repay the search.
  static bool worth_seeking(const Job& job, u64 frontier, u32 level);

  // Tries the neighbourhoods of these vertices, while no edge is going.
  Outcome remove(std::vector<u32> seeds, u32 level);

 private:
  bool gather_members(u32 seed, u32 level);
  void copy_edges();
  void remove_enclosed(u32 level, Outcome& outcome);

  const Job& job_;
  const Oriented& graph_;
  Index& index_;
  u32* const support_;
  std::vector<u32> members_;
  Buffer<u16> slots_;  // 1 + the place among the members, or 0
  Oriented copy_;
  Buffer<u32> before_, after_;  // supports within the copy
};

}  // namespace gbtruss::lean
