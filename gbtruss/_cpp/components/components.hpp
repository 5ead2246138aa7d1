// What follows from a truss decomposition: communities, their nesting, and lists of triangles.
#pragma once

#include <vector>

#include "graph/pattern.hpp"

namespace gbtruss {

// The highest trussness among each vertex's edges, or 0.
Buffer<i64> vertex_trussness(Team& team, const Pattern& graph, const i64* trussness);

}  // namespace gbtruss
