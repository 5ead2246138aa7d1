#include "truss/core.hpp"

#include "graph/bit_matrix.hpp"

namespace gbtruss {
namespace {

struct Scratch {
  WordList words;
  std::vector<u32> common;
};

// The matrix keeps in proportion to the graph. A large one takes no more than the arrivals will.
u64 room_for_core(const Job& job, const Oriented& graph) {
  const u64 edges = graph.edges;
  return std::min({job.spare(graph), 12 * edges, 6 * edges + (32 << 20)});
}

u32 largest_core(const Job& job, const Oriented& graph, u64 room) {
  if (job.strategy == Strategy::kHalfBits) return std::min(graph.vertices / 2, BitMatrix::kMaxSize);
  u32 size = std::min(graph.vertices, BitMatrix::kMaxSize);
  if (job.strategy == Strategy::kBits) return size;
  if (job.strategy != Strategy::kAuto) return 0;
  while (size > 0 && BitMatrix::bytes_for(size) > room) size = (size - 1) / 64 * 64;
  return size;
}

// The core that saves the most, by the rough costs in nanoseconds of a probe and of a word.
u32 best_core(const Oriented& graph, u32 largest, double probe, double word) {
  constexpr double kWalkEdge = 6, kFillByte = 0.3;
  double walking = 0, most_saved = 0;
  u32 best = 0;
  for (u32 size = 1; size <= largest; ++size) {
    const double row = graph.offsets[size] - graph.offsets[size - 1];
    walking += row * (kWalkEdge + probe * row / 2);
    const double saved = walking - word * graph.offsets[size] * size / 64 -
                         kFillByte * static_cast<double>(BitMatrix::bytes_for(size));
    if (saved > most_saved) most_saved = saved, best = size;
  }
  return best;
}

}  // namespace

u32 core_for_counting(const Job& job, const Oriented& graph) {
  // Rows outside the core gain from it too, so a small one always pays.
  return std::max(largest_core(job, graph, u64{2} * graph.edges),
                  best_core(graph, largest_core(job, graph, room_for_core(job, graph)), 0.5, 0.1));
}

u32 core_for_support(const Job& job, const Oriented& graph) {
  const u32 largest = largest_core(job, graph, room_for_core(job, graph));
  return job.strategy == Strategy::kAuto ? best_core(graph, largest, 1.5, 0.3) : largest;
}

u64 count_in_core(const Job& job, const Oriented& graph, u32 core) {
  if (core == 0) return 0;
  const BitMatrix matrix(job.team, graph, core, BitMatrix::kLower);
  PerWorker<u64> triangles(job.team);
  PerWorker<Scratch> scratch(job.team);
  for_each_row(job.team, graph, graph.vertices, [&](u32 u, unsigned worker) {
    const u32* heads = &graph.heads[graph.offsets[u]];
    u32 size = graph.offsets[u + 1] - graph.offsets[u];
    if (size < 2 || heads[1] >= core) return;
    while (heads[size - 1] >= core) --size;
    auto& [words, common] = scratch[worker];
    if (common.size() < size + 3) common.resize(size + 3);
    job.simd.words.count_common(words.of_ids(heads, size - 1), matrix.row(0), matrix.stride(),
                                heads + 1, size - 1, true, common.data());
    triangles[worker] += std::accumulate(common.data(), common.data() + size - 1, u64{0});
  });
  return triangles.sum();
}

void support_in_core(const Job& job, const Oriented& graph, u32 core, u32* support) {
  const BitMatrix matrix(job.team, graph, core, BitMatrix::kSymmetric);
  PerWorker<Scratch> scratch(job.team);
  for_each_row(job.team, graph, core, [&](u32 u, unsigned worker) {
    const u32 first = graph.offsets[u], size = graph.offsets[u + 1] - first;
    auto& [words, common] = scratch[worker];
    if (common.size() < size + 3) common.resize(size + 3);
    const Words row = words.of_row(matrix.width(), [&](u32 place) { return matrix.row(u)[place]; });
    job.simd.words.count_common(row, matrix.row(0), matrix.stride(), &graph.heads[first], size,
                                false, common.data());
    std::copy_n(common.data(), size, support + first);
  });
}

}  // namespace gbtruss
