// Mail about edges, which are dealt in runs to one owner a thread.
#pragma once

#include <array>

#include "runtime/mail.hpp"

namespace gbtruss {

class EdgeMail : public Mail<u32> {
 public:
  static constexpr u32 kRunBits = 8, kRun = 1 << kRunBits;

  // Values that differ only in their lowest `run_bits` bits have one owner.
  explicit EdgeMail(const Team& team, u32 run_bits = kRunBits)
      : Mail(team, team.size()), owners_(team.size()), run_bits_(run_bits) {
    for (size_t run = 0; run < kRuns; ++run) owner_of_[run] = static_cast<u16>(run % owners_);
  }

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

  unsigned owner_of(u32 edge) const { return owner_of_[(edge >> run_bits_) % kRuns]; }

  void post(unsigned sender, const u32* edges, u32 count) {
    const u32 run_bits = run_bits_;
    Outbox& box = outbox(sender);
    for (u32 i = 0; i < count; ++i) box.post(owner_of_[(edges[i] >> run_bits) % kRuns], edges[i]);
  }

 private:
  static constexpr u32 kRuns = 1024;

  const unsigned owners_;
  const u32 run_bits_;
  std::array<u16, kRuns> owner_of_;
};

}  // namespace gbtruss
