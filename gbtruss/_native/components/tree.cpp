// The nesting of the connected k-trusses, in one pass over the edges by falling trussness.
//
// Once the edges of trussness k are in the union-find, its sets are the components of the
// k-truss. Each set that took one of those edges is a new node, and the nodes that it swallowed
// are its children. A component that did not change stays the node that it was.
#include <stdexcept>

#include "components/components.hpp"
#include "components/disjoint_sets.hpp"
#include "components/serial.hpp"
#include "runtime/group.hpp"

namespace gbtruss {
namespace {

struct Edge {
  u32 u, v, id;
};

struct Node {
  u32 k, parent;
  Span span;  // counts its descendants' vertices and edges too
};

// The nodes, children first, with the innermost node of each vertex and of each sorted edge.
struct Nesting {
  std::vector<Node> nodes;
  Buffer<u32> vertex_home, edge_home;
};

Bins<Edge> sort_by_trussness(Team& team, const Pattern& graph, const i64* trussness) {
  i64 kmax = 0;
  in_order(team, 0, graph.edges, [&](u32 e) {
    if (trussness[e] < 2 || trussness[e] > graph.vertices) {
      throw std::invalid_argument("a trussness is out of range");
    }
    kmax = std::max(kmax, trussness[e]);
  });
  return sort_into_bins<Edge>(team, graph.edges, kmax + 1, [&](size_t i, size_t end, auto emit) {
    graph.for_each_edge(i, end, [&](u32 u, u32 v, u32 e) { emit(trussness[e], {u, v, e}); });
  });
}

Nesting nest(Team& team, u32 vertices, const Bins<Edge>& levels) {
  Nesting nesting{{}, filled(team, vertices, kNone), Buffer<u32>(levels.items.size())};
  std::vector<Node>& nodes = nesting.nodes;
  DisjointSets sets(team, vertices);
  Buffer<u32> node_at_root = filled(team, vertices, kNone);
  std::vector<std::pair<u32, u32>> swallowed;  // a node, and one of its vertices
  for (auto k = static_cast<u32>(levels.starts.size() - 1); k-- > 0;) {
    in_order(team, levels.starts[k], levels.starts[k + 1], [&](u32 i) {
      const u32 a = sets.find(levels.items[i].u), b = sets.find(levels.items[i].v);
      for (const u32 root : {a, b}) {
        if (node_at_root[root] == kNone) continue;
        swallowed.emplace_back(std::exchange(node_at_root[root], kNone), root);
      }
      if (a != b) sets.unite(a, b);
    });
    in_order(team, levels.starts[k], levels.starts[k + 1], [&](u32 i) {
      const Edge& edge = levels.items[i];
      u32& node = node_at_root[sets.find(edge.u)];
      if (node == kNone) {
        node = static_cast<u32>(nodes.size());
        nodes.push_back({k, kNone, {}});
      }
      nesting.edge_home[i] = node;
      ++nodes[node].span.edges;
      for (const u32 vertex : {edge.u, edge.v}) {
        if (nesting.vertex_home[vertex] != kNone) continue;
        nesting.vertex_home[vertex] = node;
        ++nodes[node].span.vertices;
      }
    });
    for (const auto& [child, vertex] : swallowed) {
      const u32 parent = nodes[child].parent = node_at_root[sets.find(vertex)];
      nodes[parent].span.vertices += nodes[child].span.vertices;
      nodes[parent].span.edges += nodes[child].span.edges;
    }
    swallowed.clear();
  }
  return nesting;
}

}  // namespace

TrussTree truss_tree(Team& team, const Pattern& graph, const i64* trussness) {
  const Bins<Edge> levels = sort_by_trussness(team, graph, trussness);
  const Nesting nesting = nest(team, graph.vertices, levels);
  const std::vector<Node>& nodes = nesting.nodes;
  const size_t count = nodes.size();

  // A parent is larger than its children, so this order also puts it before them.
  std::vector<u32> order(count), place(count);
  std::iota(order.begin(), order.end(), 0u);
  std::stable_sort(order.begin(), order.end(),
                   [&](u32 a, u32 b) { return nodes[a].span.larger_than(nodes[b].span); });

  // A node's ranges are handed to its children first, and what is left to its own members.
  struct Cursor {
    u32 vertex, edge;
  } top{0, 0};
  std::vector<Cursor> cursors(count);
  TrussTree tree{{{}, Buffer<u32>(graph.edges), {}}, Buffer<i64>(count), Buffer<i64>(count)};
  in_order(team, 0, count, [&](u32 i) {
    const Node& node = nodes[order[i]];
    Cursor& next = node.parent == kNone ? top : cursors[node.parent];
    place[order[i]] = i;
    cursors[order[i]] = next;
    tree.nodes.spans.push_back({next.vertex, node.span.vertices, next.edge, node.span.edges});
    tree.k[i] = node.k;
    tree.parent[i] = node.parent == kNone ? -1 : i64{place[node.parent]};
    next.vertex += node.span.vertices;
    next.edge += node.span.edges;
  });
  tree.nodes.vertex_ids = Buffer<u32>(top.vertex);
  in_order(team, 0, graph.vertices, [&](u32 v) {
    const u32 home = nesting.vertex_home[v];
    if (home != kNone) tree.nodes.vertex_ids[cursors[home].vertex++] = v;
  });
  in_order(team, 0, graph.edges, [&](u32 i) {
    tree.nodes.edge_ids[cursors[nesting.edge_home[i]].edge++] = levels.items[i].id;
  });
  return tree;
}

}  // namespace gbtruss
