// One thread's means of finding the triangles of Going edges and posting the decrements.
//
// One intersection is a chain of cache misses and branches that no predictor can learn. So many
// edges take one step each in turn, and flat passes follow over all the triangles that they found.
// Nothing in a pass waits for anything else in it.
#pragma once

#include "truss/edge_mail.hpp"
#include "truss/neighbourhoods.hpp"

namespace gbtruss {

class Breaker {
 public:
  static constexpr u32 kMaxEdges = 128;

  Breaker(const Simd& simd, const Oriented& graph, const Neighbourhoods& rows, const u32* support,
          const Fate* fates, EdgeMail& mail, unsigned worker)
      : simd_(simd),
        graph_(graph),
        rows_(rows),
        support_(support),
        fates_(fates),
        mail_(mail),
        worker_(worker) {}

  void remove(const u32* edges, u32 count);

 private:
  static constexpr u32 kMaxTriangles = 1024, kStep = 16, kWanted = 32;
  static constexpr u32 kRoom = kMaxTriangles + kWanted + 2 * kStep;

  // An edge that still has triangles to be found.
  struct Search {
    RowPair rows;
    u32 edge, missing;
    u32 found_end;  // of its triangles in a_ and b_
  };

  // For a run of edges with one tail and rising ids.
  void trim(Search* searches, const u32* heads, u32 count) const;

  // Each advances some of the searches, leaves the two other edges of their triangles in a_ and b_,
  // and returns how many it advanced.
  u32 merge(Search* searches, u32 count);
  u32 look_up(Search* searches, u32 count);

  template <class Advance>
  void finish(Search* searches, u32 count, Advance advance);

  const Simd& simd_;
  const Oriented& graph_;
  const Neighbourhoods& rows_;
  const u32* const support_;
  const Fate* const fates_;
  EdgeMail& mail_;
  const unsigned worker_;
  u8 whole_[kRoom / 8 + 8] = {};
  u32 own_[kRoom], a_[kRoom], b_[kRoom], begin_[kRoom], end_[kRoom], sought_[kRoom],
      out_[2 * kRoom];
};

}  // namespace gbtruss
