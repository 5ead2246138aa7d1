// One rank's side of the peeling protocol. A round has two exchanges:
//
//   alarms    (row, column, estimate) goes to the edge's other side, which so learns the support.
//   verdicts  If the support is above the level, the other side splits it afresh and replies.
//             If not, it announces the edge to every rank, and all of them remove it.
//
// Each fresh split halves the slack, so an edge costs one announcement and a number of alarms
// that is logarithmic in its support.
#pragma once

#include <memory>

#include "blocks/slab.hpp"
#include "runtime/group.hpp"

namespace gbtruss::blocks {

class Peeler {
 public:
  // Vertex v belongs to rank v % ranks. `edges` counts those of all ranks.
  Peeler(Team& team, const Simd& simd, size_t vertices, u64 edges, u32 rank, u32 ranks, Edges homes,
         Edges mirrors);

  // Starts to remove the edges with a support of at most `level`. Returns a number such that the
  // least over all ranks is at most the lowest support.
  Estimate open_level(Team& team, Estimate level);

  Bins<u32> alarms(Team& team);

  // Answers alarms, and announces at most `batch` edges. The others wait for a later round.
  Bins<u32> verdicts(Team& team, Span<u32> alarms, size_t batch);

  // Takes the verdicts of all ranks in rank order. Returns whether the level needs another round.
  bool apply(Team& team, Span<u32> verdicts);

  u64 edges_left() const { return edges_left_; }
  u64 triangles_broken() const;

  // For each of `homes`, 2 more than the level at which it went, or 0 if it is still there.
  Buffer<u32> take_trussness() { return std::move(trussness_); }

 private:
  unsigned threads() const { return static_cast<unsigned>(slabs_.size()); }

  // Calls visit(message, estimate) for each message about an entry.
  template <class Visit>
  void for_each_message(Span<u32> messages, Visit visit);

  u32 ranks_;
  u64 edges_left_;
  Estimate level_ = 0;
  std::vector<std::unique_ptr<Slab>> slabs_;  // one a thread, so that nothing is atomic
  std::vector<Pair> doomed_;
  Buffer<u32> trussness_;
};

}  // namespace gbtruss::blocks
