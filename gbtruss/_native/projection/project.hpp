// From groups and their members to the graph that joins members who share groups.
#pragma once

#include <optional>

#include "graph/pattern.hpp"

namespace gbtruss {

struct ProjectionRules {
  u32 min_shared;  // at least 1
  u32 max_group;   // a larger group is left out
  u64 most_edges;  // at most kMaxEdges
};

struct Projected {
  u64 edges;                            // without a pattern: at least so many
  std::optional<OwnedPattern> pattern;  // unless the edges are more than `most_edges`
};

// In `two_mode`, the first `groups` vertices are groups, and each edge joins one to a member.
// The vertex `groups + i` there is the vertex i of the result.
Projected project(Team& team, const Pattern& two_mode, u32 groups, const ProjectionRules& rules);

}  // namespace gbtruss
