#include "graph/oriented.hpp"

#include <cstring>

namespace gbtruss {
namespace {

constexpr u32 kLeftOut = ~0u;
constexpr u32 kDegreeClasses = 32 * 16;

// 16 classes an octave, from the top bits of a float. Degrees within 7% of one another are as good
// as equal, and leaving such vertices in their order keeps whatever locality the input had.
u32 degree_class(u32 degree) {
  const float value = static_cast<float>(degree);
  u32 bits;
  std::memcpy(&bits, &value, sizeof bits);
  return (bits >> 19) - 127 * 16;
}

// A vertex with a row of kMaxRow has as many earlier neighbours, and none is in a lower class of
// degree. kMaxRow starts a class, so all have that degree at least, which takes too many edges.
static_assert(kMaxRow * kMaxRow / 2 > kMaxEdges, "a slot must fit 16 bits");

// Sets the vertices of `oriented`, and returns the new id of each old one.
Buffer<u32> renumber(Team& team, const Pattern& graph, Oriented& oriented) {
  const auto by_falling_degree = [&](size_t v, size_t end, auto emit) {
    for (; v < end; ++v) {
      const u32 degree = graph.degrees[v];
      if (degree > 1) emit(kDegreeClasses - 1 - degree_class(degree), static_cast<u32>(v));
    }
  };
  oriented.old_vertex =
      sort_into_bins<u32>(team, graph.vertices, kDegreeClasses, by_falling_degree).items;
  oriented.vertices = static_cast<u32>(oriented.old_vertex.size());
  Buffer<u32> new_id = filled(team, graph.vertices, kLeftOut);
  team.for_each(oriented.vertices,
                [&](size_t v) { new_id[oriented.old_vertex[v]] = static_cast<u32>(v); });
  return new_id;
}

// Ranks distinct keys below a bound by setting their bits and counting those before each.
class BitRanker {
 public:
  static bool beats_all_pairs(size_t size, size_t bound) {
    return size > 48 && size * (size - 48) > bound / 2;
  }

  void rank(const u32* keys, u32 size, size_t bound, u32* ranks) {
    const size_t words = bound / 64 + 1;
    if (bits_.size() < words) bits_.resize(words), before_.resize(words);
    for (u32 i = 0; i < size; ++i) bits_[keys[i] / 64] |= bit_of(keys[i]);
    for (u32 place = 0, sum = 0; sum < size; sum += count_ones(bits_[place++]))
      before_[place] = sum;
    for (u32 i = 0; i < size; ++i) {
      ranks[i] = before_[keys[i] / 64] + count_ones(bits_[keys[i] / 64] & (bit_of(keys[i]) - 1));
    }
    std::fill_n(bits_.begin(), words, 0);
  }

 private:
  std::vector<u64> bits_;
  std::vector<u32> before_;
};

struct Head {
  u32 head;
};
struct NamedHead {
  u32 head, name;
};

template <class Entry>
Oriented build(Team& team, const Simd& simd, const Pattern& graph,
               [[maybe_unused]] const u32* names) {
  constexpr bool kNamed = std::is_same_v<Entry, NamedHead>;
  Oriented oriented;
  const Buffer<u32> new_id = renumber(team, graph, oriented);
  const u32 n = oriented.vertices;
  auto rows = group_by<Entry>(team, graph.edges, n, [&](size_t begin, size_t end, auto emit) {
    using Item = Keyed<Entry>;
    const auto make = [=, ids = new_id.data(), targets = graph.targets](u32 u, u32 e, Item& item) {
      const u32 a = ids[u], b = ids[targets[e]], tail = std::max(a, b);
      item.key = tail, item.value.head = std::min(a, b);
      if constexpr (kNamed) item.value.name = names ? names[e] : e;
      return tail != kLeftOut;
    };
    for_each_kept<Item>(graph.offsets, graph.vertices, begin, end, make,
                        [emit](const Item& item) { emit(item.key, item.value); });
  });
  const u32 m = oriented.edges = static_cast<u32>(rows.values.size());
  oriented.offsets = std::move(rows.offsets);
  oriented.heads = Buffer<u32>(m);
  if (kNamed) oriented.old_edge = Buffer<u32>(m);

  // Ranking a short row by all pairs beats a sort, and costs less than the probes to come.
  PerWorker<BitRanker> rankers(team);
  PerWorker<Buffer<u32>> scratch(team);
  const size_t longest = std::min<size_t>(n, kMaxRow) + 16;
  team.for_ranges(n, 256, [&](size_t u, size_t end, unsigned worker) {
    if (scratch[worker].size() == 0) scratch[worker] = Buffer<u32>(2 * longest);
    u32 *keys = scratch[worker].data(), *ranks = keys + longest;
    for (; u < end; ++u) {
      const u32 start = oriented.offsets[u], size = oriented.offsets[u + 1] - start;
      const Entry* row = &rows.values[start];
      const auto place = [&](u32 i, u32 rank) {
        oriented.heads[start + rank] = row[i].head;
        if constexpr (kNamed) oriented.old_edge[start + rank] = row[i].name;
      };
      if (size <= kShortRow) {
        for_each_slot(size, [&](u32 i) {
          u32 rank = 0;
          for (u32 j = 0; j < kShortRow; ++j) rank += (j < size) & (row[j].head < row[i].head);
          place(i, rank);
        });
        continue;
      }
      u32 descents = 0;
      for (u32 i = 0; i < size; ++i) keys[i] = row[i].head;
      for (u32 i = 1; size > 16 && i < size; ++i) descents += row[i].head < row[i - 1].head;
      if (size > 16 && descents == 0) {
        std::iota(ranks, ranks + size, 0);
      } else if (BitRanker::beats_all_pairs(size, u)) {
        rankers[worker].rank(keys, size, u, ranks);
      } else {
        simd.rank(keys, size, ranks);
      }
      for (u32 i = 0; i < size; ++i) place(i, ranks[i]);
    }
  });
  return oriented;
}

}  // namespace

void list_incoming(Team& team, Oriented& graph, u32 first_tail, u32 first_head,
                   u32 first_position) {
  const u32 *offsets = graph.offsets.data(), *heads = graph.heads.data(), n = graph.vertices;
  const u32 skipped = offsets[std::max(first_tail, first_head)];
  const auto produce = [&](size_t begin, size_t end, auto emit) {
    using Item = Keyed<Incoming>;
    const auto make = [=](u32 u, u32 e, Item& item) {
      const u32 position = e - offsets[u], head = heads[e];
      item = {head, {offsets[u], static_cast<u16>(position)}};
      return (head >= first_head) & (position >= first_position);
    };
    for_each_kept<Item>(offsets, n, skipped + begin, skipped + end, make,
                        [emit](const Item& item) { emit(item.key, item.value); });
  };
  graph.incoming = group_by<Incoming>(team, graph.edges - skipped, n, produce);
}

Oriented orient_rows(Team& team, const Simd& simd, const Pattern& graph, Naming naming) {
  return (naming.wanted ? build<NamedHead> : build<Head>)(team, simd, graph, naming.names);
}

Oriented orient_as_given(Team& team, const Pattern& graph, Naming naming) {
  const u32 n = graph.vertices, m = graph.edges;
  const bool upper = graph.upper;
  Oriented oriented{n, m, {}, Buffer<u32>(size_t{n} + 1), Buffer<u32>(m), {}, {}, false};
  (naming.wanted ? oriented.old_edge : oriented.old_vertex) = Buffer<u32>(naming.wanted ? m : n);
  team.for_each(size_t{n} + 1, [=, offsets = oriented.offsets.data()](size_t u) {
    offsets[u] = upper ? m - graph.offsets[n - u] : graph.offsets[u];
  });
  team.for_each(oriented.old_vertex.size(), [=, old = oriented.old_vertex.data()](size_t u) {
    old[u] = static_cast<u32>(upper ? n - 1 - u : u);
  });
  team.for_each(m, [=, heads = oriented.heads.data(), old = oriented.old_edge.data()](size_t e) {
    const u32 given = static_cast<u32>(upper ? m - 1 - e : e);
    heads[e] = upper ? n - 1 - graph.targets[given] : graph.targets[given];
    if (old) old[e] = naming.names ? naming.names[given] : given;
  });
  return oriented;
}

}  // namespace gbtruss
