// What the stages of one truss computation share.
#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "runtime/team.hpp"
#include "simd/simd.hpp"

namespace gbtruss {

// kAuto chooses from the graph. Tests force the others, so that small graphs reach each path. Only
// the last two of those use rows of bits.
enum class Strategy {
  kAuto,
  kAsGiven,    // never order the vertices
  kByDegree,   // always order them
  kPeel,       // never recount
  kRecount,    // recount after every frontier
  kSplit,      // never recount, and split even the least round into batches and among threads
  kCliques,    // never recount, and take the neighbourhood of any frontier edge for a clique
  kFans,       // keep fans whenever they fit the budget
  kSplitFans,  // the same, and split even the least round into short turns and among threads
  kBits,       // hold the whole graph as rows of bits, and split even the least round among threads
  kHalfBits,   // the same for half of the vertices, and for the last half of the peeling
};

// Where the time went, for the benchmark.
class Timings {
 public:
  void end_phase(const char* name) { phases[name] += lap(phase_start_); }
  void end_level(u32 level) { levels[level + 2] += lap(level_start_); }

  std::map<std::string, double> phases;
  std::map<u32, double> levels;  // by trussness

 private:
  using Clock = std::chrono::steady_clock;
  static double lap(Clock::time_point& start) {
    const Clock::time_point then = std::exchange(start, Clock::now());
    return std::chrono::duration<double>(start - then).count();
  }
  Clock::time_point phase_start_ = Clock::now(), level_start_ = phase_start_;
};

struct Job {
  Team& team;
  const Simd& simd;
  Strategy strategy;
  u64 memory_budget;
  Timings& timings;
  size_t edges;                             // of the whole graph, to measure progress against
  std::optional<u64>* triangles = nullptr;  // if given, takes the total of the first supports

  void advance(size_t removed) const {
    team.set_progress(static_cast<double>(removed) / static_cast<double>(edges));
    team.poll();
  }
};

}  // namespace gbtruss
