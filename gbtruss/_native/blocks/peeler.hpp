// One rank's side of the peeling protocol. A round has two exchanges:
//
//   alarms    (row, column, estimate) goes to the edge's other side, which so learns the support.
//             The audience of the sender's end goes with it, if that is small.
//   verdicts  If the support is above the level, the other side splits it afresh and replies.
//             If not, it announces the edge to the ranks in the audiences of both ends.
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

  // Answers alarms, and announces at most `quota` edges to any rank. The rest wait a round.
  Bins<u32> verdicts(Team& team, Span<u32> alarms, size_t quota);

  // Takes the verdicts of all ranks in rank order, and the length of each rank's. Returns whether
  // the level needs another round.
  bool apply(Team& team, Span<u32> verdicts, const std::vector<size_t>& lengths);

  u64 edges() const { return edges_; }
  u64 edges_left() const { return edges_left_; }
  u64 removals_heard() const { return heard_; }
  u64 triangles_broken() const;

  // For each of `homes`, 2 more than the level at which it went, or 0 if it is still there.
  Buffer<u32> take_trussness() { return std::move(trussness_); }

 private:
  unsigned threads() const { return static_cast<unsigned>(slabs_.size()); }
  bool worth_a_team() const { return edges_left_ / ranks_.value > 8 * Team::kGrain; }

  // Calls visit(message, audience or null, own estimate) for each message about an entry.
  template <class Visit>
  void for_each_message(Span<u32> messages, Visit visit);

  template <class Visit>
  void for_each_listener(size_t doomed, Visit visit) const;

  // How many of the last doomed edges can be announced within the quota.
  size_t fitting(size_t quota) const;

  void refresh_audiences(Team& team);

  Divisor ranks_;
  u32 row_bits_, column_bits_;
  u64 edges_, edges_left_, edges_at_refresh_ = 0, heard_ = 0;
  Estimate level_ = 0;
  std::vector<std::unique_ptr<Slab>> slabs_;  // one a thread, so that nothing is atomic
  Audiences audiences_;
  std::vector<Pair> doomed_;    // not yet announced
  std::vector<u32> listeners_;  // a bitmap of ranks for each of those
  Buffer<u32> trussness_;
};

}  // namespace gbtruss::blocks
