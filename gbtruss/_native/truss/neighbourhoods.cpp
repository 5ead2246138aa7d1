#include "truss/neighbourhoods.hpp"

namespace gbtruss {

Neighbourhoods::Neighbourhoods(Team& team, const Oriented& graph, const u32* support)
    : offsets_(graph.offsets.data()), rows_(graph.vertices) {
  fill_rows(team, graph, support);
  for (u32 first = 0; first < graph.vertices; first = tasks_.back().end) {
    u32 count = 1;
    while (count < graph.vertices - first &&
           rows_[first + count].begin - rows_[first].begin < Team::kGrain / 2) {
      count = std::min(2 * count, graph.vertices - first);
    }
    tasks_.push_back({first, first + count});
  }
  tails_ = Buffer<u32>((graph.edges + kStride - 1) / kStride + 1);
  tails_[tails_.size() - 1] = graph.vertices - 1;
  for_each_row(team, graph, graph.vertices, [&](u32 u, unsigned) {
    for (u32 i = (offsets_[u] + kStride - 1) / kStride; i * kStride < offsets_[u + 1]; ++i) {
      tails_[i] = u;
    }
  });
}

// A vertex's oriented row comes before every edge to it, so the rows come out sorted. The edges go
// to their heads through bins, a slice at a time, since all at once would double the peak of
// memory.
void Neighbourhoods::fill_rows(Team& team, const Oriented& graph, const u32* support) {
  const u32 n = graph.vertices, *heads = graph.heads.data();
  struct Half {
    u32 head, tail, edge;
  };
  const auto for_each_at_head = [&](auto visit) {
    const size_t m = graph.edges, slice = std::max<size_t>(m / 16, 1 << 17);
    for (size_t first = 0; first < m; first += slice) {
      const auto halves = [&](size_t begin, size_t end, auto emit) {
        for_each_entry(offsets_, n, first + begin, first + end, [&](u32 u, u32 e) {
          if (support[e] < kRemoved) emit(heads[e], Half{heads[e], u, e});
        });
      };
      ByKey<Half>(team, std::min(slice, m - first), halves).for_each(team, visit);
    }
  };
  Buffer<u32> next = filled(team, size_t{n} + 1, 0u);
  for_each_row(team, graph, n, [&](u32 u, unsigned) {
    next[u] = static_cast<u32>(std::count_if(support + offsets_[u], support + offsets_[u + 1],
                                             [](u32 own) { return own < kRemoved; }));
  });
  for_each_at_head([sizes = next.data()](const Half& half) { ++sizes[half.head]; });
  const u32 entries = prefix_sum(team, next.data(), n);
  PerWorker<u64> used(team);
  team.for_ranges(n, Team::kGrain, [&](size_t v, size_t end, unsigned worker) {
    for (; v < end; ++v) rows_[v] = {next[v], next[v + 1]}, used[worker] += next[v] < next[v + 1];
  });
  vertices_ = used.sum();
  neighbours_ = Buffer<u32>(entries), edges_ = Buffer<u32>(entries);
  u32 *neighbours = neighbours_.data(), *edges = edges_.data();
  for_each_row(team, graph, n, [&](u32 u, unsigned) {
    u32 at = next[u];
    for (u32 e = offsets_[u]; e < offsets_[u + 1]; ++e) {
      if (support[e] < kRemoved) neighbours[at] = heads[e], edges[at++] = e;
    }
    next[u] = at;
  });
  for_each_at_head([=, next = next.data()](const Half& half) {
    const u32 at = next[half.head]++;
    neighbours[at] = half.tail, edges[at] = half.edge;
  });
}

void Neighbourhoods::drop_gone(Team& team, const Fate* fates) {
  PerWorker<u64> used(team);
  team.run(tasks_.size(), [&](size_t task, unsigned worker) {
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
      if (next > begin) last_used = v + 1, ++used[worker];
    }
    vertices.end = last_used;
  });
  vertices_ = used.sum();
  const auto emptied = [](Row vertices) { return vertices.begin == vertices.end; };
  tasks_.erase(std::remove_if(tasks_.begin(), tasks_.end(), emptied), tasks_.end());
}

}  // namespace gbtruss
