#include "truss/neighbourhoods.hpp"

namespace gbtruss {

Neighbourhoods::Neighbourhoods(Team& team, const Oriented& graph, const u32* support)
    : rows_(graph.vertices), neighbours_(2 * size_t{graph.edges}), edges_(2 * size_t{graph.edges}) {
  const u32 *out = graph.offsets.data(), *in = graph.incoming.offsets.data();
  for (u32 first = 0; first < graph.vertices; first = tasks_.back().end) {
    u32 count = 1;
    const auto entries = [&](u32 end) { return out[end] - out[first] + in[end] - in[first]; };
    while (count < graph.vertices - first && entries(first + count) < Team::kGrain / 2) {
      count = std::min(2 * count, graph.vertices - first);
    }
    tasks_.push_back({first, first + count});
  }
  team.run(tasks_.size(), [&](size_t task, unsigned) {
    u32 next = out[tasks_[task].begin] + in[tasks_[task].begin];
    const auto append = [&](u32 neighbour, u32 edge) {
      neighbours_[next] = neighbour;
      edges_[next] = edge;
      next += support[edge] < kRemoved;
    };
    for (u32 v = tasks_[task].begin; v < tasks_[task].end; ++v) {
      const u32 begin = next;
      for (u32 e = out[v]; e < out[v + 1]; ++e) append(graph.heads[e], e);
      for (u32 i = in[v]; i < in[v + 1]; ++i) {
        const u32 e = graph.incoming.values[i].edge();
        append(graph.tails[e], e);
      }
      rows_[v] = {begin, next};
    }
  });
}

void Neighbourhoods::drop_gone(Team& team, const Fate* fates) {
  team.run(tasks_.size(), [&](size_t task, unsigned) {
    Row& vertices = tasks_[task];
    u32 next = rows_[vertices.begin].begin, last_used = vertices.begin;
    for (u32 v = vertices.begin; v < vertices.end; ++v) {
      const Row row = rows_[v];
      const u32 begin = next;
      for (u32 i = row.begin; i < row.end; ++i) {
        const u32 e = edges_[i];
        neighbours_[next] = neighbours_[i];
        edges_[next] = e;
        next += fates[e] != kGone;
      }
      rows_[v] = {begin, next};
      if (next > begin) last_used = v + 1;
    }
    vertices.end = last_used;
  });
  const auto emptied = [](Row vertices) { return vertices.begin == vertices.end; };
  tasks_.erase(std::remove_if(tasks_.begin(), tasks_.end(), emptied), tasks_.end());
}

}  // namespace gbtruss
