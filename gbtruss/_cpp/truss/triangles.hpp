// Triangles: in all, on each edge, and at each vertex.
#pragma once

#include "graph/oriented.hpp"

namespace gbtruss {

// Tests name a strategy, so that small graphs reach each one.
enum class Ordering { kAuto, kAsGiven, kByDegree };

u64 count_triangles(Team& team, const Simd& simd, const Pattern& graph, Ordering ordering);

// The support of each edge of `graph`, padded with all-ones to a multiple of 64 values.
Buffer<u32> oriented_support(Team& team, const Simd& simd, const Oriented& graph);

Buffer<i64> edge_support(Team& team, const Simd& simd, const Pattern& graph);
Buffer<i64> vertex_triangles(Team& team, const Simd& simd, const Pattern& graph);

}  // namespace gbtruss
