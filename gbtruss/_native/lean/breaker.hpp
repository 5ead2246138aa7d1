// One thread's means of finding the triangles of edges that go, and posting the decrements.
//
// A triangle w < v < u is found from whichever of its edges breaks it:
//
//   u-v  in its fan:     the heads before v in row u that row v has too;
//   u-w  in its column:  the heads after w in row u that arrive at w;
//   v-w  as the base:    the tails that arrive at both v and w.
//
// A fan is the cheapest, since it reads two short rows. An edge to a lesser head tends to go first,
// so once the fans have been broken, most edges have no triangle left to look for.
#pragma once

#include "lean/index.hpp"
#include "truss/edge_mail.hpp"

namespace gbtruss::lean {

class Breaker {
 public:
  static constexpr u32 kMaxEdges = 128;

  Breaker(const Simd& simd, const Index& index, const Pattern& rows, u32* support, EdgeMail& mail,
          unsigned worker)
      : simd_(simd), index_(index), rows_(rows), support_(support), mail_(mail), worker_(worker) {}

  // Breaks the fans of the first `fresh` edges, and the other triangles of those that are
  // kFinishing. Their own supports fall at once, and the others' by mail.
  void run(const u32* edges, u32 count, u32 fresh);

 private:
  enum Role { kFan, kColumn, kBase };
  static constexpr u32 kMaxTriangles = 1024, kStep = 16, kWanted = 128;
  static constexpr u32 kRoom = kMaxTriangles + kWanted + 2 * kStep;
  static_assert(kRoom <= kMostSought);

  // An edge that still has triangles to be found.
  struct Search {
    RowPair lists;
    u32 edge;
    u32 found_end;  // of its triangles in a_ and b_
  };

  template <Role kRole>
  void search(const u32* edges, const u32* tails, u32 count);

  // Each advances some of the searches, leaves the two other edges of their triangles in a_ and b_,
  // and returns how many it advanced.
  template <Role kRole>
  u32 merge(Search* searches, u32 count);
  template <Role kRole>
  u32 look_up(Search* searches, u32 count);

  template <Role kRole, class Advance>
  void finish(Search* searches, u32 count, Advance advance);
  void find_arriving_edges(u32* arrivals, u32 count) const;

  const Simd& simd_;
  const Index& index_;
  const Pattern rows_;
  u32* const support_;
  EdgeMail& mail_;
  const unsigned worker_;
  u32 a_[kRoom], b_[kRoom], sought_[kRoom], broken_before_[kRoom];
};

}  // namespace gbtruss::lean
