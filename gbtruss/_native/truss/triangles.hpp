// Triangles: in all, on each edge, and at each vertex.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// The orientation in which to count support and to peel. `names` is as for orient_rows.
Oriented orient_for_support(const Job& job, const Pattern& graph, const u32* names);

u64 count_triangles(const Job& job, const Pattern& graph);

// The support of each edge of `graph`, padded with all-ones to a multiple of 64 values. It lists
// the incoming edges that it needs, and frees them.
Buffer<u32> oriented_support(const Job& job, Oriented& graph);

Buffer<i64> edge_support(const Job& job, const Pattern& graph);
Buffer<i64> vertex_triangles(const Job& job, const Pattern& graph);

}  // namespace gbtruss
