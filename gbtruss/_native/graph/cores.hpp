// The k-cores, by Batagelj and Zaversnik's bucket algorithm.
#pragma once

#include "graph/pattern.hpp"
#include "graph/sorted_keys.hpp"

namespace gbtruss {

// The vertices in the order of their removal, each with its core number as its key.
SortedKeys peel_cores(Team& team, const Pattern& graph);

}  // namespace gbtruss
