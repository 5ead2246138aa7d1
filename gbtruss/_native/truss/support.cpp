// The support of every edge, from one walk over the triangles that reach outside the core.
//
// A triangle w < v < u has two edges in row u and one in row v. Row v's counts gather in private
// while v is the middle vertex. Row u is locked once for a whole fan, which is cheaper than two
// atomic additions a triangle and seldom contended, since it is the row of least degree.
// A graph without hubs, which is not ordered by degree, has a simpler walk of its own.
#include "truss/core.hpp"
#include "truss/triangles.hpp"

namespace gbtruss {
namespace {

// A row's first counter doubles as its lock, so locking touches no further cache line.
class LockedRow {
 public:
  explicit LockedRow(u32* row) : lock_(shared(*row)) {
    for (u32 tries = 1; (first = lock_.exchange(kLocked, std::memory_order_acquire)) == kLocked;
         ++tries) {
      if (tries % 64 == 0) std::this_thread::yield();
    }
  }
  ~LockedRow() { lock_.store(first, std::memory_order_release); }

  u32 first;

 private:
  static constexpr u32 kLocked = ~0u;
  std::atomic<u32>& lock_;
};

void add_fan(u32* support, const Fan& fan) {
  LockedRow row(support + fan.u_start);
  const u32 starts_row = fan.in_u[0] == 0;
  row.first += starts_row;
  for (u32 i = starts_row; i < fan.size; ++i) ++support[fan.uw(i)];
  support[fan.uv] += fan.size;
}

void move_counts(u32* counts, u32 size, u32* row_support) {
  LockedRow row(row_support);
  row.first += std::exchange(counts[0], 0);
  for (u32 i = 1; i < size; ++i) row_support[i] += std::exchange(counts[i], 0);
}

// Without hubs, row u is marked and the rows of its heads are scanned, which needs no lists of
// incoming edges. Meshes are mostly numbered so that a base lies in a row of the same task. The
// other bases are counted apart, by atomic additions.
void add_support_as_given(Team& team, const Oriented& graph, u32* support) {
  constexpr u32 kAhead = 8;
  const u32 *offsets = graph.offsets.data(), *heads = graph.heads.data();
  Buffer<u16> from_afar = filled(team, graph.edges, u16{0});
  u16* far = from_afar.data();
  const u32 last_edge = graph.edges - 1;
  PerWorker<Buffer<u16>> marks(team);
  const size_t grain = std::clamp<size_t>(graph.vertices / (8 * team.size()), 256, 1 << 15);
  team.for_ranges(graph.vertices, grain, [&](size_t begin, size_t end, unsigned worker) {
    if (marks[worker].size() == 0) marks[worker] = zeroed<u16>(graph.vertices);
    u16* mark = marks[worker].data();  // 1 + the slot in row u, or 0
    for (size_t u = begin; u < end; ++u) {
      const u32 first = offsets[u], last = offsets[u + 1];
      if (last - first < 2) continue;
      for (u32 uw = first; uw + 1 < last; ++uw) mark[heads[uw]] = static_cast<u16>(uw - first + 1);
      for (u32 uv = first + 1; uv < last; ++uv) {
        prefetch(offsets + heads[std::min(uv + 2 * kAhead, last_edge)]);
        prefetch(heads + offsets[heads[std::min(uv + kAhead, last_edge)]]);
        const u32 v = heads[uv], stop = offsets[v + 1];
        u32 found = 0;
        for (u32 vw = offsets[v]; vw < stop; ++vw) {
          const u32 slot = mark[heads[vw]];
          if (slot == 0) continue;
          ++found, ++support[first + slot - 1];
          if (v >= begin) {
            ++support[vw];
          } else {
            shared(far[vw]).fetch_add(1, std::memory_order_relaxed);
          }
        }
        support[uv] += found;
      }
      for (u32 uw = first; uw + 1 < last; ++uw) mark[heads[uw]] = 0;
    }
  });
  team.for_each(graph.edges,
                [support, counts = from_afar.data()](size_t e) { support[e] += counts[e]; });
}

}  // namespace

// Without hubs every row is short in any order, as on meshes and roads.
Oriented orient_for_support(const Job& job, const Pattern& graph, Naming naming) {
  constexpr u32 kLeastHub = 48;
  const size_t limit = job.strategy == Strategy::kAuto      ? kLeastHub
                       : job.strategy == Strategy::kAsGiven ? kMaxRow
                                                            : 0;
  const bool has_hubs = std::any_of(graph.degrees, graph.degrees + graph.vertices,
                                    [limit](u32 degree) { return degree >= limit; });
  return has_hubs ? orient_rows(job.team, job.simd, graph, naming)
                  : orient_as_given(job.team, graph, naming);
}

Buffer<u32> oriented_support(const Job& job, Oriented& graph) {
  Team& team = job.team;
  const Simd& simd = job.simd;
  Buffer<u32> support = filled(team, padded(graph.edges), 0u);
  std::fill(&support[graph.edges], &support[support.size()], ~0u);
  if (!graph.by_degree) {
    add_support_as_given(team, graph, support.data());
    return support;
  }
  const u32 core = core_for_support(job, graph);
  support_in_core(job, graph, core, support.data());
  list_incoming(team, graph, core, 0, 1);
  PerWorker<TriangleWalker> walkers(team);
  PerWorker<std::vector<u32>> middle_counts(team);
  team.for_ranges(
      graph.incoming.values.size(), TriangleWalker::kGrain,
      [&](size_t begin, size_t end, unsigned worker) {
        TriangleWalker& walker = walkers[worker];
        std::vector<u32>& counts = middle_counts[worker];
        walker.for_each_middle(graph, begin, end, [&](u32 v, size_t first, size_t last) {
          const u32 size = graph.offsets[v + 1] - graph.offsets[v];
          if (counts.size() < size) counts.resize(size);
          bool found = false;
          for (size_t index = first; index < last; ++index) {
            TriangleWalker::prefetch_upcoming<prefetch_to_write>(graph, index, support.data());
            const Fan fan = walker.fan(graph, simd, v, index);
            if (fan.size == 0) continue;
            found = true;
            add_fan(support.data(), fan);
            for (u32 i = 0; i < fan.size; ++i) ++counts[fan.slot_in_v[i] - 1];
          }
          if (found) move_counts(counts.data(), size, &support[graph.offsets[v]]);
        });
      });
  graph.incoming = {};
  return support;
}

Buffer<i64> edge_support(const Job& job, const Pattern& pattern) {
  Team& team = job.team;
  Oriented graph = orient_for_support(job, pattern, {true});
  const Buffer<u32> support = oriented_support(job, graph);
  Buffer<i64> result = filled<i64>(team, pattern.edges, 0);
  team.for_each(graph.edges, [&](size_t e) { result[graph.old_edge[e]] = support[e]; });
  return result;
}

Buffer<i64> vertex_triangles(const Job& job, const Pattern& pattern) {
  Team& team = job.team;
  Oriented graph = orient_rows(team, job.simd, pattern, {});
  const Buffer<u32> support = oriented_support(job, graph);
  list_incoming(team, graph, 0, 0, 0);
  Buffer<i64> result = filled<i64>(team, pattern.vertices, 0);
  team.for_ranges(graph.vertices, 256, [&](size_t v, size_t end, unsigned) {
    for (; v < end; ++v) {
      // Each triangle at v supports two of v's edges.
      i64 twice =
          std::accumulate(&support[graph.offsets[v]], &support[graph.offsets[v + 1]], i64{0});
      for (u32 i = graph.incoming.offsets[v]; i < graph.incoming.offsets[v + 1]; ++i) {
        twice += support[graph.incoming.values[i].edge()];
      }
      result[graph.old_vertex[v]] = twice / 2;
    }
  });
  return result;
}

}  // namespace gbtruss
