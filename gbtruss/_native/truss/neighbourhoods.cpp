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

// A counting sort straight into place, since one through bins would double the peak of memory. A
// vertex's oriented row comes before every edge to it, so the rows come out sorted.
void Neighbourhoods::fill_rows(Team& team, const Oriented& graph, const u32* support) {
  constexpr size_t kSlice = 1 << 21;  // short enough not to delay Ctrl-C
  const size_t n = graph.vertices, m = graph.edges;
  // A part's cursors take 4 bytes a vertex. There is room for 4 an edge, and 2 a vertex a thread.
  const size_t parts =
      std::min({size_t{team.size()}, m / n + 1 + team.size() / 2, m / Team::kGrain + 1});
  const size_t share = m / parts + 1;
  Buffer<u32> cursors = filled(team, parts * n, 0u);
  const u32* heads = graph.heads.data();
  // Calls visit(cursors, u, begin, end) for the pieces of the rows, in order within each part.
  const auto for_each_piece = [&](auto visit) {
    for (size_t done = 0; done < share; done += kSlice) {
      team.run(parts, [&](size_t part, unsigned) {
        u32 begin = static_cast<u32>(std::min(m, part * share + done));
        const u32 end = static_cast<u32>(std::min({m, begin + kSlice, (part + 1) * share}));
        u32 u = static_cast<u32>(std::upper_bound(offsets_, offsets_ + n, begin) - offsets_ - 1);
        for (; begin < end; begin = offsets_[++u]) {
          visit(&cursors[part * n], u, begin, std::min(end, offsets_[u + 1]));
        }
      });
    }
  };
  for_each_piece([=](u32* sizes, u32 u, u32 e, u32 end) {
    u32 own = 0;
    for (; e < end; ++e) own += support[e] < kRemoved, sizes[heads[e]] += support[e] < kRemoved;
    sizes[u] += own;
  });
  Buffer<u32> starts(n + 1);
  team.for_each(n, [&](size_t v) {
    u32 sum = 0;
    for (size_t part = 0; part < parts; ++part) sum += std::exchange(cursors[part * n + v], sum);
    starts[v] = sum;
  });
  const u32 entries = prefix_sum(team, starts.data(), n);
  PerWorker<u64> used(team);
  team.for_ranges(n, Team::kGrain, [&](size_t begin, size_t end, unsigned worker) {
    for (size_t part = 0; part < parts; ++part) {
      for (size_t v = begin; v < end; ++v) cursors[part * n + v] += starts[v];
    }
    u64 count = 0;
    for (size_t v = begin; v < end; ++v) {
      rows_[v] = {starts[v], starts[v + 1]};
      count += starts[v] < starts[v + 1];
    }
    used[worker] += count;
  });
  vertices_ = used.sum();
  starts = {};
  neighbours_ = Buffer<u32>(entries), edges_ = Buffer<u32>(entries);
  u32 *neighbours = neighbours_.data(), *edges = edges_.data();
  for_each_piece([=](u32* next, u32 u, u32 e, u32 end) {
    u32 in_u = next[u];
    for (; e < end; ++e) {
      if (support[e] >= kRemoved) continue;
      const u32 v = heads[e], in_v = next[v]++;
      neighbours[in_u] = v, edges[in_u++] = e;
      neighbours[in_v] = u, edges[in_v] = e;
    }
    next[u] = in_u;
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
