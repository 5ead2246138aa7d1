// What the stages of one truss computation share.
#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "graph/oriented.hpp"

namespace gbtruss {

// A removed edge's support is replaced by kRemoved + its level.
constexpr u32 kRemoved = 1u << 31;

// What peeling may take with no budget, for each edge of the whole graph. The lean form has a head
// (4), a support (4), an arrival (6), and its fates and queues.
constexpr u64 kLeanBytes = 15;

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
  u32** order = nullptr;                    // if given, where to list the edges as they go

  // The bytes that a form may take beside a graph and its supports. The results take 2 an edge.
  u64 spare(const Oriented& graph) const {
    const u64 held = u64{8} * graph.edges + 4 * graph.old_edge.size() + 2 * edges;
    return kLeanBytes * edges + memory_budget - held;
  }

  void advance(size_t removed) const {
    team.set_progress(static_cast<double>(removed) / static_cast<double>(edges));
    team.poll();
  }
};

}  // namespace gbtruss
