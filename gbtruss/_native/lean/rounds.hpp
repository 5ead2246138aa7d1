// Removing a frontier in rounds. Each has two parallel steps, and no atomic operation on an edge:
//
//   break   any thread finds the triangles of a batch of edges, and posts their other edges;
//   settle  each owner applies its mail, queues the edges that fall to the level, and takes its
//           next batch.
//
// Supports stay exact, so the search for an edge's triangles stops at the last one.
#pragma once

#include <deque>
#include <memory>

#include "lean/breaker.hpp"
#include "lean/cliques.hpp"

namespace gbtruss::lean {

// The rough cost in nanoseconds of removing one edge. Only ratios of costs matter.
inline u64 cost_of_edge(u32 support) { return 60 + u64{5} * support; }

struct Census {
  u64 alive = 0;
  u64 frontier = 0;    // those alive with support at most the level
  u32 least = ~0u;     // the least support as the level opened
  u64 support = 0;     // of all that are alive
  u64 in_cliques = 0;  // the edges that have gone with a whole clique
};

class Rounds {
 public:
  Rounds(const Job& job, const Oriented& graph, u32* support, const Census& census);

  Census open_level(u32 level);
  Census run_round();
  // Finishes the edges that are going. The supports of the others are then those of their graph.
  Census drain();

 private:
  struct alignas(64) Owner {
    std::vector<u32> blocks;     // those that may still hold an edge
    std::deque<u32> due, going;  // the frontier, less the batch
    std::vector<u32> batch;      // of which the first `fresh` were due
    size_t fresh = 0;
    u32 least = 0;
    u64 removed = 0, letters = 0;  // two letters for each broken triangle
  };

  void remove_cliques();
  void scan(Owner& owner, bool all);
  void step();
  void break_chunk(size_t chunk, unsigned worker);
  void settle(size_t index);
  void take_batch(Owner& owner);
  Census tally();

  const Job& job_;
  const Oriented& graph_;
  u32* const support_;
  const Census initial_;
  Index index_;
  std::vector<Owner> owners_;
  EdgeMail mail_;
  PerWorker<std::unique_ptr<Breaker>> breakers_;
  Cliques cliques_;
  Buffer<bool> near_;  // for each block, whether it may have a support within the horizon
  u32 level_ = 0, horizon_ = 0;
  u64 alive_, frontier_ = 0, in_cliques_ = 0;
  u64 searched_ = 0;  // the frontier when this level last looked for cliques
  bool draining_ = false;
  // The coming round: its batches in chunks, owner by owner.
  std::vector<size_t> chunks_before_;
  size_t chunk_size_ = 0;
  bool threaded_ = false;
};

}  // namespace gbtruss::lean
