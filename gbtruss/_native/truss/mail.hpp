// Edges belong to owners, in runs, and only an edge's owner writes to its support. Other threads
// post their decrements, so no counter is atomic and its cache line stays with one core.
#pragma once

#include <array>

#include "runtime/team.hpp"

namespace gbtruss {

class Mail {
 public:
  static constexpr u32 kRunBits = 8, kRun = 1 << kRunBits;

  // Values that differ only in their lowest `run_bits` bits have one owner.
  explicit Mail(unsigned owners, u32 run_bits = kRunBits)
      : owners_(owners), run_bits_(run_bits), stride_(owners + 2), boxes_(owners * stride_) {
    for (size_t run = 0; run < owner_of_.size(); ++run)
      owner_of_[run] = static_cast<u16>(run % owners);
  }

  size_t owner_of(u32 edge) const { return owner_of_[(edge >> run_bits_) % kRuns]; }

  // Calls visit(begin, end) for the owner's runs of kRun among the first `edges`.
  template <class Visit>
  void for_each_run(size_t owner, u32 edges, Visit visit) const {
    for (u32 cycle = 0; cycle < edges; cycle += kRun * kRuns) {
      for (size_t run = owner; run < kRuns && cycle + run * kRun < edges; run += owners_) {
        const u32 begin = cycle + static_cast<u32>(run) * kRun;
        visit(begin, std::min(edges, begin + kRun));
      }
    }
  }

  void post(unsigned sender, const u32* edges, u32 count) {
    const u32 run_bits = run_bits_;
    Box* boxes = &boxes_[sender * stride_];
    for (u32 i = 0; i < count; ++i) {
      const u32 edge = edges[i];
      Box& box = boxes[owner_of_[(edge >> run_bits) % kRuns]];
      if (box.next == box.end) box.grow();
      prefetch_to_write(box.next + 64);
      *box.next++ = edge;
    }
  }

  // Calls receive(edges, count) on each of the owner's boxes, and empties them.
  template <class Receive>
  void collect(size_t owner, Receive receive) {
    for (unsigned sender = 0; sender < owners_; ++sender) {
      Box& box = boxes_[sender * stride_ + owner];
      if (box.size() == 0) continue;
      receive(box.edges.data(), box.size());
      box.next = box.edges.data();
    }
  }

 private:
  static constexpr u32 kRuns = 1024;

  struct Box {
    Buffer<u32> edges;
    u32 *next = nullptr, *end = nullptr;

    size_t size() const { return static_cast<size_t>(next - edges.data()); }
    void grow() {
      Buffer<u32> larger(2 * edges.size() + 256);
      next = std::copy(edges.data(), next, larger.data());
      end = larger.data() + larger.size();
      edges = std::move(larger);
    }
  };

  const unsigned owners_;
  const u32 run_bits_;
  const size_t stride_;  // leaves a cache line between one sender's boxes and the next's
  std::vector<Box> boxes_;
  std::array<u16, kRuns> owner_of_;
};

}  // namespace gbtruss
