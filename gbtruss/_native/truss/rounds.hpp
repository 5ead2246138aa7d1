// Removing a frontier in rounds. Each has two parallel steps, and no atomic operation on an edge:
//
//   break   any thread finds the triangles of the Going edges and posts their other edges;
//   settle  each owner applies its mail, queues the edges that fall to the level, and marks its
//           next batch Going.
//
// Supports stay exact, so the search for an edge's triangles stops at the last one.
#pragma once

#include <memory>

#include "truss/breaker.hpp"
#include "truss/cliques.hpp"

namespace gbtruss {

// The rough cost in nanoseconds of removing one edge. Only ratios of costs matter.
inline u64 cost_of_edge(u32 support) { return 60 + u64{5} * support; }

struct Census {
  u64 alive = 0;
  u64 frontier = 0;             // those alive with support at most the level
  u32 least = ~0u;              // the least support as the level opened
  u64 support = 0;              // of all that are alive
  u64 vertices = 0;             // at least those that have an edge
  bool mostly_cliques = false;  // of the edges removed so far
};

class Rounds {
 public:
  Rounds(const Job& job, const Oriented& graph, u32* support, const Census& census);

  Census open_level(u32 level);
  Census run_round();

 private:
  struct alignas(64) Owner {
    std::vector<u32> blocks;  // those that may still hold an edge
    std::vector<u32> queue;   // [going, waiting) are Going; the rest wait for a later round
    size_t going = 0, waiting = 0;
    u32 least = 0;
    u64 batch_cost = 0;
    u64 removed = 0, support_removed = 0;
  };

  void remove_cliques();
  void scan(Owner& owner, bool all);
  void break_chunk(size_t chunk, unsigned worker);
  void settle(size_t index);
  void take_batch(Owner& owner);
  Census tally();

  const Job& job_;
  const Oriented& graph_;
  u32* const support_;
  const Census initial_;
  const u64 batch_limit_;
  Neighbourhoods rows_;
  Buffer<Fate> fates_;
  std::vector<Owner> owners_;
  EdgeMail mail_;
  PerWorker<std::unique_ptr<Breaker>> breakers_;
  Cliques cliques_;
  Buffer<bool> near_;  // for each block, whether it may have a support within the horizon
  u32 level_ = 0, horizon_ = 0;
  u64 alive_, indexed_, frontier_ = 0, in_cliques_ = 0;
  u64 searched_ = 0;  // the frontier when this level last looked for cliques
  // The coming round: its Going edges in chunks, owner by owner.
  std::vector<size_t> chunks_before_;
  size_t chunk_size_ = 0;
  bool threaded_ = false;
};

}  // namespace gbtruss
