// The value of the edge between each of many pairs of vertices.
//
// One binary search is a chain of cache misses, so a batch of searches takes each step together.
#include "components/components.hpp"

namespace gbtruss {

Buffer<i64> values_on_pairs(Team& team, const Pattern& graph, const i64* values, const u32* sources,
                            const u32* targets, size_t count) {
  constexpr size_t kBatch = 64;
  Buffer<i64> found(count);
  team.for_ranges(count, Team::kGrain, [&](size_t first, size_t end, unsigned) {
    u32 sought[kBatch], place[kBatch], size[kBatch], open[kBatch];
    for (; first < end; first += kBatch) {
      const u32 batch = static_cast<u32>(std::min(kBatch, end - first));
      for (u32 i = 0; i < batch; ++i) {
        const auto [low, high] = std::minmax(sources[first + i], targets[first + i]);
        sought[i] = high;
        place[i] = std::min(low, graph.vertices);
        prefetch(graph.offsets + place[i]);
      }
      u32 searching = 0;
      for (u32 i = 0; i < batch; ++i) {
        const u32 row = place[i];
        place[i] = graph.offsets[row];
        size[i] = sought[i] < graph.vertices ? graph.offsets[row + 1] - place[i] : 0;
        prefetch(graph.targets + place[i] + size[i] / 2);
        open[searching] = i;
        searching += size[i] > 1;
      }
      while (searching > 0) {
        const u32 before = std::exchange(searching, 0);
        for (u32 j = 0; j < before; ++j) {
          const u32 i = open[j], half = size[i] / 2;
          place[i] += graph.targets[place[i] + half] <= sought[i] ? half : 0;
          size[i] -= half;
          prefetch(graph.targets + place[i] + size[i] / 2);
          open[searching] = i;
          searching += size[i] > 1;
        }
      }
      for (u32 i = 0; i < batch; ++i) prefetch(values + place[i]);
      for (u32 i = 0; i < batch; ++i) {
        found[first + i] = size[i] && graph.targets[place[i]] == sought[i] ? values[place[i]] : 0;
      }
    }
  });
  return found;
}

}  // namespace gbtruss
