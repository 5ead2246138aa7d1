// From a label on each edge to lists of edges and of members, by a counting sort.
// Triangle-connected communities may share vertices, so the members are read off the edges.
#include "components/components.hpp"
#include "components/serial.hpp"
#include "runtime/group.hpp"

namespace gbtruss {
namespace {

// Replaces the labels by 0, 1, ..., and returns spans that are complete as to the edges.
std::vector<Span> number_communities(Team& team, Buffer<u32>& labels) {
  std::vector<Span> spans;
  in_order(team, 0, labels.size(), [&](u32 e) {
    if (labels[e] == kNone) return;
    if (labels[e] == e) {
      labels[e] = static_cast<u32>(spans.size());
      spans.emplace_back();
    } else {
      labels[e] = labels[labels[e]];
    }
    ++spans[labels[e]].edges;
  });
  u32 edges = 0;
  for (Span& span : spans) span.first_edge = std::exchange(edges, edges + span.edges);
  return spans;
}

}  // namespace

Communities gather(Team& team, const Pattern& graph, const bool* keep, Buffer<u32> labels) {
  std::vector<Span> spans = number_communities(team, labels);
  if (spans.empty()) return {Buffer<u32>(0), Buffer<u32>(0), {}};

  const size_t edges = spans.back().first_edge + spans.back().edges;
  Buffer<u32> edge_ids(edges), ends(2 * edges);
  for (Span& span : spans) span.edges = 0;
  u32 in_truss = 0;
  edges_in_order(team, graph, [&](u32 u, u32 v, u32 e) {
    if (keep && !keep[e]) return;
    const u32 label = labels[in_truss++];
    if (label == kNone) return;
    const size_t slot = spans[label].first_edge + spans[label].edges++;
    edge_ids[slot] = e, ends[2 * slot] = u, ends[2 * slot + 1] = v;
  });

  // Each community's distinct ends move to the front, in place.
  Buffer<u32> last_seen_in = filled(team, graph.vertices, kNone);
  u32 members = 0;
  in_order(team, 0, spans.size(), [&](u32 label) {
    Span& span = spans[label];
    span.first_vertex = members;
    in_order(team, 2 * span.first_edge, 2 * (span.first_edge + span.edges), [&](u32 i) {
      const u32 vertex = ends[members] = ends[i];
      members += std::exchange(last_seen_in[vertex], label) != label;
    });
    span.vertices = members - span.first_vertex;
  });
  Buffer<u32> vertex_ids(members);
  std::copy_n(ends.data(), members, vertex_ids.data());
  std::stable_sort(spans.begin(), spans.end(),
                   [](const Span& a, const Span& b) { return a.larger_than(b); });
  return {std::move(vertex_ids), std::move(edge_ids), std::move(spans)};
}

}  // namespace gbtruss
