// Triangles: in all, on each edge, and at each vertex.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// The orientation in which to count support and to peel.
Oriented orient_for_support(const Job& job, const Pattern& graph, Naming naming);

u64 count_triangles(const Job& job, const Pattern& graph);

// Supports are followed by all-ones, up to the next multiple of 64 values.
inline size_t padded(size_t edges) { return edges / 64 * 64 + 64; }

// The support of each edge of `graph`. It lists the incoming edges that it needs, and frees them.
Buffer<u32> oriented_support(const Job& job, Oriented& graph);

Buffer<i64> edge_support(const Job& job, const Pattern& graph);
Buffer<i64> vertex_triangles(const Job& job, const Pattern& graph);

}  // namespace gbtruss
