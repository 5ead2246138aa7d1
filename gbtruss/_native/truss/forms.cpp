#include "truss/forms.hpp"

#include <array>

#include "fans/store.hpp"
#include "truss/bit_rows.hpp"

namespace gbtruss {
namespace {

// What an edge may take in the lists of the dense form's largest rounds.
constexpr u64 kDenseMailBytes = 32;

// Means over the edges.
struct Sample {
  double triangles = 0;  // in the edge's fan
  double probes = 0;     // that finding them takes
  double tail_words = 0, head_words = 0;
};

Sample sample_edges(const Oriented& graph) {
  const size_t count = std::min<size_t>(graph.edges, std::min(64 + graph.edges / 8192, 512u));
  const u32 *offsets = graph.offsets.data(), *heads = graph.heads.data();
  Sample sample;
  for (size_t i = 0; i < count; ++i) {
    const size_t edge = sampled_edge(i, count, graph.edges);
    for_each_entry(offsets, graph.vertices, edge, edge + 1, [&](u32 u, u32 e) {
      const u32 v = heads[e];
      u32 common = 0;
      for (u32 a = offsets[u], b = offsets[v]; a < e && b < offsets[v + 1];) {
        const u32 x = heads[a], y = heads[b];
        common += x == y, a += x <= y, b += y <= x;
      }
      const double share = 1.0 / static_cast<double>(count);
      sample.triangles += share * common;
      sample.probes += share * (e - offsets[u]);
      sample.tail_words += share * ((e - offsets[u]) / 64 + 1);
      sample.head_words += share * ((offsets[v + 1] - offsets[v]) / 64 + 1);
    });
  }
  return sample;
}

}  // namespace

bool worth_bit_rows(const Job& job, const Oriented& graph, u64 support) {
  const u64 vertices = graph.vertices, edges = graph.edges;
  if (vertices > BitMatrix::kMaxSize || edges == 0) return false;
  if (job.strategy == Strategy::kBits) return true;
  if (job.strategy == Strategy::kHalfBits) return 2 * edges <= job.edges;
  if (job.strategy != Strategy::kAuto) return false;
  // What an edge costs in either form, in units of one triangle of the sparse form.
  const u64 sparse = support / edges + 2 * edges / vertices / 5, dense = 26 + vertices / 170;
  const u64 bytes = BitRows::bytes_for(vertices, edges) + 4 * edges;
  if (sparse <= dense || bytes + kDenseMailBytes * edges > job.spare(graph)) return false;
  // For a slight gain, the core of a large sparse graph waits until it will not raise the peak.
  const bool lean = bytes + 12 * edges <= 20 * std::max<u64>(job.edges, 1 << 20);
  return lean || sparse >= 2 * dense || 4 * edges > 3 * job.edges;
}

bool is_mesh_like(const Oriented& graph, const u32* support) {
  constexpr size_t kSamples = 256, kCommonest = 3;
  if (graph.by_degree || graph.edges < kSamples) return false;
  std::array<size_t, 64> counts{};
  for (size_t i = 0; i < kSamples; ++i) {
    ++counts[std::min<size_t>(support[sampled_edge(i, kSamples, graph.edges)], counts.size() - 1)];
  }
  std::sort(counts.rbegin(), counts.rend());
  return 4 * std::accumulate(counts.begin(), counts.begin() + kCommonest, size_t{0}) > 3 * kSamples;
}

FanForecast::FanForecast(const Job& job, const Oriented& graph) {
  const bool forced = job.strategy == Strategy::kFans || job.strategy == Strategy::kSplitFans;
  if (graph.edges == 0 || (!forced && job.strategy != Strategy::kAuto)) return;
  const Sample sample = sample_edges(graph);
  const double bytes =
      graph.edges * fans::Store::rough_bytes_an_edge(sample.tail_words, sample.head_words,
                                                     1.0 * graph.vertices / graph.edges);
  surely_needed =
      forced || (graph.by_degree && sample.triangles >= std::max(0.25, 0.07 * sample.probes));
  // Fans take about half as long over a triangle as intersections do.
  const u64 support = static_cast<u64>(3 * sample.triangles * graph.edges) / 2;
  // Long fans that are nearly full are those of large cliques, which the lean form removes whole.
  const bool cliques = sample.triangles > std::max(64.0, 0.8 * sample.probes);
  // Masks that are nearly empty, as in near-bipartite graphs, cost more to keep than they save.
  const bool hollow = sample.tail_words + sample.head_words > 4 + sample.triangles;
  worth_keeping = bytes <= static_cast<double>(job.spare(graph)) &&
                  (forced || !(cliques || hollow || worth_bit_rows(job, graph, support)));
}

}  // namespace gbtruss
