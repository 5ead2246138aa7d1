// A dense graph as rows of bits, with a counter on each direction of each edge: a "half".
//
// The halves of a row lie side by side. So when a vertex loses edges, the triangles that its other
// edges lose are the column sums of the lost neighbours' rows, and whole vectors of counters are
// charged at once. No edge is looked up and nothing is scattered. A vertex that loses most of its
// edges, as in a clique, instead counts the losses of the few that stay.
#pragma once

#include "graph/bit_matrix.hpp"
#include "truss/job.hpp"

namespace gbtruss {

class BitRows {
 public:
  // A counter this high never runs out, and so suits a half that is not in play.
  static constexpr i16 kEndless = BitMatrix::kMaxSize;

  // One thread's room for `charge`.
  struct Scratch {
    Buffer<u64> planes, packed;
    Buffer<u32> spent, staying, common;
    WordList words;
  };

  // The counters are the caller's to set, except those that pad the rows.
  BitRows(const Job& job, const Oriented& graph);
  static u64 bytes_for(u64 vertices, u64 edges);

  // Row u starts with the halves of its oriented edges, in their order.
  u32 first_half(u32 u) const { return starts_[u]; }
  u32 halves() const { return static_cast<u32>(twins_.size()); }
  u32 twin(u32 half) const { return twins_[half]; }
  u32 neighbour(u32 half) const { return neighbours_[half]; }
  i16& counter(u32 half) { return counters_[half]; }
  const u32* twins() const { return twins_.data(); }

  // An edge is struck from the rows of both its ends, these are charged, and then it is forgotten.
  void strike(u32 u, u32 v) { after_.clear(u, v); }
  void forget(u32 u, u32 v) { before_.clear(u, v); }

  // Fetches what `charge` will need if u has lost v.
  void anticipate(u32 u, u32 v) const;

  // Takes the triangles on the struck edges from u to `lost` off the counters of row u. Leaves the
  // halves whose counters are negative in scratch.spent, and returns their number.
  u32 charge(u32 u, const u32* lost, u32 count, Scratch& scratch);

 private:
  void list_halves(Team& team, u32 vertices);
  u32 push(u32 u, const u32* lost, u32 count, Scratch& scratch);
  u32 pull(u32 u, Scratch& scratch);

  const WordLoops& loops_;
  BitMatrix before_, after_;  // with and without the struck edges
  Buffer<u32> starts_, degrees_, twins_;
  Buffer<u16> neighbours_;
  Buffer<i16> counters_;
  // The Words of each row as it was at first, which map its columns to its halves.
  Buffer<u32> word_starts_;
  Buffer<u64> word_bits_;
  Buffer<u16> word_places_;
};

}  // namespace gbtruss
