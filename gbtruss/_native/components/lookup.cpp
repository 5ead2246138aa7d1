// From many pairs of ids to the values of their edges.
#include "components/components.hpp"
#include "runtime/group.hpp"

namespace gbtruss {

Buffer<i64> values_on_pairs(Team& team, const Pattern& graph, const i64* values, const u32* sources,
                            const u32* targets, size_t count) {
  if (graph.edges == 0) return filled<i64>(team, count, 0);
  Buffer<i64> found(count);
  team.for_ranges(count, kMostSought, [&](size_t first, size_t end, unsigned) {
    u32 at[kMostSought], sought[kMostSought] = {};
    const u32 size = static_cast<u32>(end - first);
    for (u32 i = 0; i < size; ++i) {
      const auto [u, v] = std::minmax(sources[first + i], targets[first + i]);
      at[i] = std::min(u, graph.vertices - 1), sought[i] = std::min(v, graph.vertices);
    }
    find_edges(graph, at, sought, size);
    for (u32 i = 0; i < size; ++i) found[first + i] = at[i] < graph.edges ? values[at[i]] : 0;
  });
  return found;
}

}  // namespace gbtruss
