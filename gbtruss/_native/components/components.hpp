// What follows from a truss decomposition: communities, their nesting, and lists of triangles.
#pragma once

#include <vector>

#include "graph/pattern.hpp"
#include "simd/simd.hpp"

namespace gbtruss {

// One community: a range of vertex_ids and a range of edge_ids.
struct Span {
  u32 first_vertex, vertices, first_edge, edges;

  // The order of every result: most vertices first, then most edges.
  bool larger_than(const Span& other) const {
    return vertices != other.vertices ? vertices > other.vertices : edges > other.edges;
  }
};

struct Communities {
  Buffer<u32> vertex_ids, edge_ids;
  std::vector<Span> spans;
};

// The components of the edges that `keep` marks: joined at vertices, or else through triangles.
// Only those that hold all the distinct vertices of `around` are returned.
Communities communities(Team& team, const Simd& simd, const Pattern& graph, const bool* keep,
                        bool by_triangles, std::vector<u32> around);

// The triangle-connected communities that hold all the distinct `vertices`, at the largest k up to
// `highest` that has any, or else at k = 2.
std::pair<u32, Communities> tightest_by_triangles(Team& team, const Simd& simd,
                                                  const Pattern& graph, const i64* trussness,
                                                  u32 highest, const std::vector<u32>& vertices);

// Groups the edges that `keep` marks, or all if it is null. Each of those has a label: kNone to
// leave it out, or else the position among them of its community's first edge.
Communities gather(Team& team, const Pattern& graph, const bool* keep, Buffer<u32> labels);

// For each edge, the first edge that a chain of triangles leads to.
Buffer<u32> triangle_components(Team& team, const Simd& simd, const Pattern& graph);

// The distinct connected k-trusses of all k. A node's ranges hold those of its children.
struct TrussTree {
  Communities nodes;
  Buffer<i64> k, parent;  // the highest k at which a node is whole; -1 for no parent
};

TrussTree truss_tree(Team& team, const Pattern& graph, const i64* trussness);

// The value of the edge between each pair of ids, or 0. An id may be that of no vertex.
Buffer<i64> values_on_pairs(Team& team, const Pattern& graph, const i64* values, const u32* sources,
                            const u32* targets, size_t count);

struct TriangleBlock {
  Buffer<i64> corners;  // three a triangle
  u32 next_edge;
};

// The triangles u < v < w, in that order, of a bounded run of edges (u, v) from `first_edge` on.
// Vertex v is written as names[v].
TriangleBlock triangle_block(Team& team, const Pattern& graph, const i64* names, u32 first_edge);

}  // namespace gbtruss
