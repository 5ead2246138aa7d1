// Loops that must run in order on one thread, and still answer Ctrl-C.
#pragma once

#include "graph/pattern.hpp"

namespace gbtruss {

// Calls visit(i) for each i in [begin, end).
template <class Visit>
void in_order(Team& team, size_t begin, size_t end, Visit visit) {
  while (begin < end) {
    for (const size_t stop = std::min(end, begin + Team::kGrain); begin < stop; ++begin) {
      visit(static_cast<u32>(begin));
    }
    if (begin < end) team.poll();
  }
}

// Calls visit(source, target, edge) for each edge.
template <class Visit>
void edges_in_order(Team& team, const Pattern& graph, Visit visit) {
  for (size_t begin = 0; begin < graph.edges; begin += Team::kGrain) {
    graph.for_each_edge(begin, std::min<size_t>(graph.edges, begin + Team::kGrain), visit);
    team.poll();
  }
}

}  // namespace gbtruss
