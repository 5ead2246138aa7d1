// The k-cores, by Batagelj and Zaversnik's bucket algorithm.
#pragma once

#include "graph/pattern.hpp"
#include "published/sorted_keys.hpp"

namespace gbtruss::published {

// The vertices in the order of their removal, each with its core number as its key.
SortedKeys peel_cores(Team& team, const Pattern& graph);

}  // namespace gbtruss::published
