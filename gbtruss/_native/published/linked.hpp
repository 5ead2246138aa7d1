// The doubly-linked lists of Smith et al., section III: support buckets, and rows from which an
// edge can be deleted in constant time.
#pragma once

#include "published/adjacency.hpp"

namespace gbtruss::published {

// Lists over one array of items. Threads may work on different lists at once.
class Lists {
 public:
  Lists(size_t items, size_t lists) : next_(items), previous_(items), first_(lists, kNone) {}

  u32 first(size_t list) const { return first_[list]; }
  const u32* successors() const { return next_.data(); }

  void push(size_t list, u32 item) {
    next_[item] = std::exchange(first_[list], item);
    previous_[item] = kNone;
    if (next_[item] != kNone) previous_[next_[item]] = item;
  }

  void erase(size_t list, u32 item) {
    (previous_[item] == kNone ? first_[list] : next_[previous_[item]]) = next_[item];
    if (next_[item] != kNone) previous_[next_[item]] = previous_[item];
  }

 private:
  std::vector<u32> next_, previous_, first_;
};

// Each row is listed from its end, where the hubs are and most triangles are found.
class LinkedRows {
 public:
  LinkedRows(Team& team, const Adjacency& graph)
      : graph_(graph),
        rows_(2 * size_t{graph.edges()}, graph.vertices()),
        in_high_row_(graph.edges()) {
    team.for_each(graph.vertices(), [&](size_t row) {
      const u32 v = static_cast<u32>(row);
      for (u32 p = graph.begin(v); p < graph.end(v); ++p) rows_.push(v, p);
      for (u32 p = graph.begin(v); p < graph.above(v); ++p) in_high_row_[graph[p].edge] = p;
    });
  }

  void erase(u32 v, u32 edge) {
    const bool low = v == graph_.low(edge);
    rows_.erase(v, low ? graph_.above(v) + edge - graph_.upper.offsets[v] : in_high_row_[edge]);
  }

  // Calls visit(e1, e2) for the edge's triangles, by a merge that stops at the last of them.
  template <class Visit>
  void for_each_triangle(u32 edge, u32 triangles, Visit visit) const {
    u32 p = rows_.first(graph_.low(edge)), q = rows_.first(graph_.high(edge));
    // In locals, since the compiler would load them again after anything that `visit` might change.
    const Link* links = graph_.links();
    const u32* next = rows_.successors();
    while (triangles > 0) {
      const Link a = links[p], b = links[q];
      if (a.vertex == b.vertex) visit(a.edge, b.edge), --triangles;
      if (a.vertex >= b.vertex) p = next[p];
      if (b.vertex >= a.vertex) q = next[q];
    }
  }

 private:
  const Adjacency& graph_;
  Lists rows_;
  std::vector<u32> in_high_row_;
};

// Edge e is in bucket max(support, level) of set e mod `sets`.
class SupportBuckets {
 public:
  SupportBuckets(std::vector<u32> initial, size_t sets)
      : support(std::move(initial)),
        sets_(sets),
        levels_(size_t{1} +
                (support.empty() ? 0 : *std::max_element(support.begin(), support.end()))),
        lists_(support.size(), sets * levels_) {
    for (u32 e = 0; e < support.size(); ++e) lists_.push(list(e, support[e]), e);
  }

  // Removes and returns an edge whose support is at most `level`, or kNone.
  u32 pop(size_t set, u32 level) {
    const u32 e = lists_.first(set * levels_ + level);
    if (e != kNone) lists_.erase(set * levels_ + level, e);
    return e;
  }

  void decrease(u32 e, u32 level) {
    if (support[e]-- <= level) return;
    lists_.erase(list(e, support[e] + 1), e);
    lists_.push(list(e, support[e]), e);
  }

  std::vector<u32> support;

 private:
  size_t list(u32 e, u32 bucket) const { return e % sets_ * levels_ + bucket; }

  const size_t sets_, levels_;
  Lists lists_;
};

}  // namespace gbtruss::published
