// The graph of the decomposition papers: renumbered, with both directions of each edge in sorted
// rows and an edge id beside each neighbour.
#pragma once

#include "graph/pattern.hpp"
#include "runtime/group.hpp"
#include "truss/job.hpp"

namespace gbtruss::published {

enum class Order { kRisingDegree, kRisingCoreness };

struct Link {
  u32 vertex, edge;
};

class Adjacency {
 public:
  Adjacency(const Job& job, const Pattern& original, Order order);

  u32 vertices() const { return upper.vertices; }
  u32 edges() const { return upper.edges; }

  // Row v is links [begin(v), end(v)). Its neighbours above v start at above(v).
  u32 begin(u32 v) const { return rows_.offsets[v]; }
  u32 end(u32 v) const { return rows_.offsets[v + 1]; }
  u32 above(u32 v) const { return end(v) - static_cast<u32>(upper.row(v).size()); }
  const Link& operator[](u32 position) const { return rows_.values[position]; }
  const Link* links() const { return rows_.values.data(); }

  // The ends of an edge, low(e) < high(e).
  u32 low(u32 e) const { return low_[e]; }
  u32 high(u32 e) const { return upper.targets[e]; }

  // Support from the kernel of Tom et al., which Smith et al. use for all their methods.
  std::vector<u32> support() const;

  // Trussness in the original edge order, from the support that each edge had when it was removed.
  template <class Levels>
  Buffer<i64> trussness(const Levels& levels) const {
    Buffer<i64> result(edges());
    original_.for_each_edge(job_.team, [&](u32 u, u32 v, u32 e) {
      const auto [low, high] = std::minmax(new_id_[u], new_id_[v]);
      const Ids row = upper.row(low);
      result[e] = i64{2} + levels[std::lower_bound(row.begin(), row.end(), high) - upper.targets];
    });
    return result;
  }

  Pattern upper;

 private:
  const Job& job_;
  const Pattern original_;
  std::vector<u32> new_id_;
  OwnedPattern storage_;
  Buffer<u32> low_;
  Groups<Link> rows_;
};

}  // namespace gbtruss::published
