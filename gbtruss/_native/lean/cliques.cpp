#include "lean/cliques.hpp"

#include "graph/bit_matrix.hpp"
#include "truss/core.hpp"

namespace gbtruss::lean {

bool Cliques::worth_seeking(const Job& job, u64 frontier, u32 level) {
  if (job.strategy != Strategy::kAuto) return job.strategy == Strategy::kCliques && frontier > 0;
  // Small cliques are removed one at a time, and must beat all the threads together.
  return level >= std::min(6u * job.team.size(), 128u) && frontier >= u64{level} * level / 4;
}

Cliques::Outcome Cliques::remove(std::vector<u32> seeds, u32 level) {
  if (slots_.size() == 0) slots_ = filled<u16>(job_.team, graph_.vertices, 0);
  // The vertex of least degree has the fewest neighbours outside its clique.
  std::sort(seeds.begin(), seeds.end());
  seeds.erase(std::unique(seeds.begin(), seeds.end()), seeds.end());
  std::vector<bool> tried(seeds.size());
  Outcome outcome;
  for (size_t i = seeds.size(); i-- > 0;) {
    if (tried[i] || !gather_members(seeds[i], level)) continue;
    for (const u32 v : members_) {
      const auto seed = std::lower_bound(seeds.begin(), seeds.end(), v);
      if (seed != seeds.end() && *seed == v) tried[seed - seeds.begin()] = true;
    }
    copy_edges();
    remove_enclosed(level, outcome);
  }
  return outcome;
}

// Returns whether the seed and its neighbours look like a clique that is going.
bool Cliques::gather_members(u32 seed, u32 level) {
  const bool forced = job_.strategy == Strategy::kCliques;
  const u32 *row = &graph_.offsets[seed], *arrivals = &index_.first_arrival[seed];
  if (row[1] - row[0] + arrivals[1] - arrivals[0] > 8 * level && !forced) return false;
  members_.clear();
  for (u32 e = row[0]; e < row[1]; ++e) {
    if (support_[e] < kRemoved) members_.push_back(graph_.heads[e]);
  }
  members_.push_back(seed);
  for (u32 i = arrivals[0]; i < arrivals[1]; ++i) {
    if (index_.fate(index_.arriving_edge(i)) != kGone) members_.push_back(index_.tails[i]);
  }
  const u64 size = members_.size();
  if (size > BitMatrix::kMaxSize) return false;
  if (forced) return true;
  if (size <= level || size > 2 * level) return false;
  if (8 * size * size + BitMatrix::bytes_for(size) >
      job_.spare(graph_) - std::min(job_.spare(graph_), u64{7} * graph_.edges))
    return false;
  const u32 typical = members_[size * 3 / 4];
  const u64 going =
      std::count_if(support_ + graph_.offsets[typical], support_ + graph_.offsets[typical + 1],
                    [level](u32 support) { return support <= level; });
  return going > size / 3;
}

void Cliques::copy_edges() {
  const u32 size = copy_.vertices = static_cast<u32>(members_.size());
  if (copy_.offsets.size() <= size) {
    copy_.offsets = Buffer<u32>(size + 1);
    for (Buffer<u32>* values : {&copy_.heads, &copy_.old_edge, &before_, &after_}) {
      *values = {};
      *values = Buffer<u32>(size_t{size} * size / 2);
    }
  }
  for (u32 i = 0; i < size; ++i) slots_[members_[i]] = static_cast<u16>(i + 1);
  u32 *heads = copy_.heads.data(), *edges = copy_.old_edge.data(), count = 0;
  for (u32 i = 0; i < size; ++i) {
    const u32 first = graph_.offsets[members_[i]], length = graph_.offsets[members_[i] + 1] - first;
    const u32 end = count + job_.simd.find_marked(&graph_.heads[first], length, slots_.data(),
                                                  edges + count, heads + count);
    for (u32 j = copy_.offsets[i] = count; j < end; ++j) {
      heads[count] = heads[j] - 1;
      edges[count] = edges[j] + first;
      count += index_.fate(edges[count]) != kGone;
    }
    if (i % 256 == 255) job_.team.poll();
  }
  copy_.offsets[size] = copy_.edges = count;
  for (const u32 v : members_) slots_[v] = 0;
}

void Cliques::remove_enclosed(u32 level, Outcome& outcome) {
  support_in_core(job_, copy_, copy_.vertices, before_.data());
  u32 *heads = copy_.heads.data(), *edges = copy_.old_edge.data(), kept = 0;
  u64 support_lost = 0;
  for (u32 u = 0, i = 0; u < copy_.vertices; copy_.offsets[++u] = kept) {
    for (const u32 end = copy_.offsets[u + 1]; i < end; ++i) {
      const u32 edge = edges[i];
      if (support_[edge] <= level && support_[edge] == before_[i]) {
        support_lost += std::exchange(support_[edge], kRemoved + level);
        index_.set_fate(edge, kGone);
      } else {
        heads[kept] = heads[i], edges[kept] = edge, before_[kept] = before_[i];
        ++kept;
      }
    }
  }
  outcome.removed += std::exchange(copy_.edges, kept) - kept;
  support_in_core(job_, copy_, copy_.vertices, after_.data());
  for (u32 i = 0; i < kept; ++i) {
    const u32 lost = before_[i] - after_[i];
    u32& support = support_[edges[i]];
    if (lost > 0 && support > level) {
      (support - lost <= level ? outcome.fallen : outcome.lowered).push_back(edges[i]);
    }
    support -= lost;
    support_lost += lost;
  }
  outcome.triangles += support_lost / 3;
}

}  // namespace gbtruss::lean
