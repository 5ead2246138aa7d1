#include "components/components.hpp"
#include "components/serial.hpp"
#include "runtime/group.hpp"

namespace gbtruss {

Buffer<i64> vertex_trussness(Team& team, const Pattern& graph, const i64* trussness) {
  Buffer<i64> highest = filled<i64>(team, graph.vertices, 0);
  edges_in_order(team, graph, [&](u32 u, u32 v, u32 e) {
    highest[u] = std::max(highest[u], trussness[e]);
    highest[v] = std::max(highest[v], trussness[e]);
  });
  return highest;
}

}  // namespace gbtruss
