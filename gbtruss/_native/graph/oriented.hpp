// A graph renumbered by falling degree, with each edge kept once, in the row of its later end.
//
// No row is then longer than about sqrt(2m), however large the hubs. A triangle w < v < u is found
// once, from its middle vertex: mark row v, and for each edge (u, v) scan the part of row u before
// v. That is the sum of d(u)^2 / 2 probes, the "JIK" order of Tom et al. (HPEC 2017).
#pragma once

#include "graph/pattern.hpp"
#include "runtime/group.hpp"
#include "simd/simd.hpp"

namespace gbtruss {

constexpr size_t kMaxRow = 1 << 16;

// An edge (u, v) as v sees it: by where row u starts or by u, and by how far into that row v is.
#pragma pack(push, 2)
struct Arrival {
  u32 tail;
  u16 slot;
};
struct Incoming {
  u32 row_start;
  u16 position;
  u32 edge() const { return row_start + position; }
};
#pragma pack(pop)

// An edge e in row u joins its tail u to heads[e] < u. Rows and incoming lists are sorted.
struct Oriented {
  u32 vertices = 0, edges = 0;
  Buffer<u32> old_vertex;
  Buffer<u32> offsets, heads;
  Buffer<u32> old_edge;
  Groups<Incoming> incoming;
  bool by_degree = true;

  Pattern rows() const { return {vertices, edges, offsets.data(), heads.data(), nullptr, false}; }
};

// Whether to keep old_edge. An edge's is its id in the pattern, or names[that id] if those are
// given.
struct Naming {
  bool wanted = false;
  const u32* names = nullptr;
};

// Leaves out vertices of degree 0 or 1, which lie in no triangle, and their edges. The result
// does not depend on the number of threads.
Oriented orient_rows(Team& team, const Simd& simd, const Pattern& graph, Naming naming);

// Copies a lower triangle, or reverses the numbering of an upper one. That takes one pass and keeps
// the locality of the input. No degree may reach kMaxRow. It has old_edge or old_vertex, not both.
Oriented orient_as_given(Team& team, const Pattern& graph, Naming naming);

// Lists the incoming edges whose ends are at least these, from this position in their rows on. The
// first edge of a row has no fan, so a walker needs those from position 1.
void list_incoming(Team& team, Oriented& graph, u32 first_tail, u32 first_head, u32 first_position);

// What group_by needs to list by head the edges e for which wanted(e, slot) is true.
template <class Wanted>
auto arrivals_of(const Oriented& graph, Wanted wanted) {
  return [rows = graph.rows(), wanted](size_t begin, size_t end, auto emit) {
    using Item = Keyed<Arrival>;
    const auto make = [=](u32 u, u32 e, Item& item) {
      item = {rows.targets[e], {u, static_cast<u16>(e - rows.offsets[u])}};
      return wanted(e, item.value.slot);
    };
    for_each_kept<Item>(rows.offsets, rows.vertices, begin, end, make,
                        [emit](const Item& item) { emit(item.key, item.value); });
  };
}

// Calls visit(u, worker) for the first `rows` rows that have edges, in tasks of equally many edges.
template <class Visit>
void for_each_row(Team& team, const Oriented& graph, u32 rows, Visit visit) {
  const u32* offsets = graph.offsets.data();
  team.for_ranges(offsets[rows], Team::kGrain / 4, [&](size_t begin, size_t end, unsigned worker) {
    u32 u = static_cast<u32>(std::lower_bound(offsets, offsets + rows, begin) - offsets);
    for (; offsets[u] < end; ++u) {
      if (offsets[u] < offsets[u + 1]) visit(u, worker);
    }
  });
}

// Calls visit(slot) at least once for each slot of a row. Most rows are very short, and repeating
// their last slot costs less than a loop whose length cannot be predicted.
constexpr u32 kShortRow = 4;
template <class Visit>
GBTRUSS_INLINE void for_each_slot(u32 size, Visit visit) {
  if (size - 1 < kShortRow) {
    for (u32 slot = 0; slot < kShortRow; ++slot) visit(std::min(slot, size - 1));
  } else {
    for (u32 slot = 0; slot < size; ++slot) visit(slot);
  }
}

// The triangles w < v < u on one edge (u, v).
struct Fan {
  u32 u_start, v_start, uv;
  u32 size;
  const u32 *in_u, *slot_in_v;
  u32 uw(u32 i) const { return u_start + in_u[i]; }
  u32 vw(u32 i) const { return v_start + slot_in_v[i] - 1; }
};

// One thread's means of finding triangles. It takes 2 bytes a vertex, from its first use.
class TriangleWalker {
 public:
  // Incoming edges that make one task.
  static constexpr size_t kGrain = 1024;

  // For each middle vertex v of the incoming edges [begin, end), calls visit(v, first, last) with
  // its share of them while row v is marked.
  template <class Visit>
  void for_each_middle(const Oriented& graph, size_t begin, size_t end, Visit visit) {
    if (slots_.size() == 0) prepare(graph);
    const u32* starts = graph.incoming.offsets.data();
    u32 v = static_cast<u32>(std::upper_bound(starts, starts + graph.vertices, begin) - starts - 1);
    for (; begin < end; ++v) {
      const size_t stop = std::min<size_t>(end, starts[v + 1]);
      const u32* row = &graph.heads[graph.offsets[v]];
      const u32 size = graph.offsets[v + 1] - graph.offsets[v];
      if (begin < stop && size > 0) {
        for (u32 i = 0; i < size; ++i) slots_[row[i]] = static_cast<u16>(i + 1);
        last_marked_ = row[size - 1];
        visit(v, begin, stop);
        for (u32 i = 0; i < size; ++i) slots_[row[i]] = 0;
      }
      begin = stop;
    }
  }

  // These two are for use within `visit`, with first <= index < last.
  u32 count(const Oriented& graph, const Simd& simd, size_t index) const {
    const Incoming edge = fetch(graph, index);
    return simd.count_marked(&graph.heads[edge.row_start], worth_probing(graph, edge),
                             slots_.data());
  }

  Fan fan(const Oriented& graph, const Simd& simd, u32 v, size_t index) {
    const Incoming edge = fetch(graph, index);
    const u32* row = &graph.heads[edge.row_start];
    u32 size = 0;
    if (edge.position <= kFew) {
      for (u32 i = 0; i < kFew; ++i) {
        where_[size] = i;
        size += (found_[size] = slot_if_before(row, i, edge.position)) != 0;
      }
    } else {
      size = simd.find_marked(row, worth_probing(graph, edge), slots_.data(), where_.data(),
                              found_.data());
    }
    return {edge.row_start, graph.offsets[v], edge.edge(), size, where_.data(), found_.data()};
  }

  // Prefetches what an edge soon after `index` will scan, in an array with one value an edge.
  template <void (*fetch_line)(const void*) = prefetch>
  static void prefetch_upcoming(const Oriented& graph, size_t index, const u32* values) {
    const Buffer<Incoming>& incoming = graph.incoming.values;
    const Incoming edge = incoming[std::min(index + kAhead, incoming.size() - 1)];
    const u32* row = values + edge.row_start;
    fetch_line(row);
    fetch_line(row + edge.position);
    for (u32 i = 16; i < std::min<u32>(edge.position, 256); i += 16) fetch_line(row + i);
  }

 private:
  static constexpr size_t kAhead = 10;
  // So few probes are not worth a call and a gather.
  static constexpr u32 kFew = 4;

  // The middle vertex stands in for what is past it, since its own row does not mark it.
  u32 slot_if_before(const u32* row, u32 i, u32 middle) const {
    return slots_[row[std::min(i, middle)]];
  }

  void prepare(const Oriented& graph) {
    slots_ = zeroed<u16>(graph.vertices);
    where_ = Buffer<u32>(std::min<size_t>(graph.vertices, kMaxRow));
    found_ = Buffer<u32>(where_.size());
  }

  static Incoming fetch(const Oriented& graph, size_t index) {
    prefetch_upcoming(graph, index, graph.heads.data());
    return graph.incoming.values[index];
  }

  // Nothing past the end of the marked row can match. Near-bipartite graphs gain the most.
  u32 worth_probing(const Oriented& graph, Incoming edge) const {
    u32 size = edge.position;
    while (size > 16 && graph.heads[edge.row_start + size / 2] > last_marked_) size /= 2;
    return size;
  }

  u32 last_marked_ = 0;
  Buffer<u16> slots_;  // 1 + the position in the marked row, or 0
  Buffer<u32> where_, found_;
};

// Calls visit(fan) for each edge whose fan is not empty.
template <class Visit>
void for_each_fan(Team& team, const Simd& simd, Oriented& graph, Visit visit) {
  list_incoming(team, graph, 0, 0, 1);
  PerWorker<TriangleWalker> walkers(team);
  const size_t count = graph.incoming.values.size();
  team.for_ranges(count, TriangleWalker::kGrain, [&](size_t i, size_t end, unsigned worker) {
    walkers[worker].for_each_middle(graph, i, end, [&](u32 v, size_t index, size_t last) {
      for (; index < last; ++index) {
        if (const Fan fan = walkers[worker].fan(graph, simd, v, index); fan.size > 0) visit(fan);
      }
    });
  });
}

}  // namespace gbtruss
