// Mail about edges, which are dealt in runs to their owners.
#pragma once

#include <array>

#include "runtime/mail.hpp"

namespace gbtruss {

class EdgeMail : public Mail<u32> {
 public:
  static constexpr u32 kRunBits = 8, kRun = 1 << kRunBits;

  // Values that differ only in their lowest `run_bits` bits have one owner.
  EdgeMail(const Team& team, unsigned owners, u32 run_bits = kRunBits)
      : Mail(team, owners), owners_(owners), run_bits_(run_bits) {
    for (size_t run = 0; run < kRuns; ++run) owner_of_[run] = static_cast<u16>(run % owners_);
  }

  // Calls visit(begin, end) for the owner's runs among the first `edges`.
  template <class Visit>
  void for_each_run(size_t owner, u32 edges, Visit visit) const {
    for (u32 cycle = 0; cycle <= edges >> run_bits_; cycle += kRuns) {
      for (size_t run = owner; run < kRuns && (cycle + run) << run_bits_ < edges; run += owners_) {
        const u32 begin = static_cast<u32>(cycle + run) << run_bits_;
        visit(begin, std::min(edges, begin + (1 << run_bits_)));
      }
    }
  }

  unsigned owner_of(u32 edge) const { return owner_of_[(edge >> run_bits_) % kRuns]; }

  void post(unsigned sender, const u32* edges, u32 count) {
    const u32 run_bits = run_bits_;
    Outbox& box = outbox(sender);
    for (const u32* end = edges + count; edges < end;) {
      const u32 run = *edges >> run_bits;
      edges = box.post_while(owner_of_[run % kRuns], edges, [=](const u32* next) {
        return next < end && *next >> run_bits == run;
      });
    }
  }

 private:
  static constexpr u32 kRuns = 1024;

  const unsigned owners_;
  const u32 run_bits_;
  std::array<u16, kRuns> owner_of_;
};

}  // namespace gbtruss
