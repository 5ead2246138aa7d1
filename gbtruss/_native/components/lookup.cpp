// From many pairs of labels to the values of their edges.
//
// One binary search is a chain of cache misses, so a batch of searches takes each step together.
#include "components/components.hpp"
#include "runtime/group.hpp"
#include "scanner/names.hpp"

namespace gbtruss {

Buffer<u32> positions_among(Team& team, const i64* labels, u32 size, const i64* keys,
                            size_t count) {
  if (size == 0) return filled(team, count, kAbsent);
  Buffer<u32> found(count);
  const auto [low, high] = std::minmax_element(labels, labels + size);
  if (const u64 span = u64(*high) - u64(*low); span < 8 * u64{size}) {
    Buffer<u32> table = filled(team, span + 2, kAbsent);
    const u64 first = *low;
    team.for_each(size, [&](size_t v) { table[u64(labels[v]) - first] = static_cast<u32>(v); });
    team.for_each(count, [=, from = table.data(), to = found.data()](size_t i) {
      to[i] = from[std::min(u64(keys[i]) - first, span + 1)];
    });
    return found;
  }
  struct Slot {
    i64 label;
    u32 position;
  };
  size_t slots = 16;
  while (slots < 3 * size_t{size}) slots *= 2;
  Buffer<Slot> table = filled(team, slots, Slot{0, kAbsent});
  const auto home = [slots](i64 key) { return scramble(u64(key)) & (slots - 1); };
  const auto slot_of = [&](i64 key) -> Slot& {
    size_t i = home(key);
    while (table[i].position != kAbsent && table[i].label != key) i = (i + 1) & (slots - 1);
    return table[i];
  };
  for (u32 v = 0; v < size; ++v) slot_of(labels[v]) = {labels[v], v};
  team.for_each(count, [&](size_t i) {
    prefetch(&table[home(keys[std::min(i + 16, count - 1)])]);
    found[i] = slot_of(keys[i]).position;
  });
  return found;
}

Buffer<i64> values_on_pairs(Team& team, const Pattern& graph, const i64* values, const u32* sources,
                            const u32* targets, size_t count) {
  constexpr size_t kBatch = 256;
  Buffer<i64> found(count);
  team.for_ranges(count, Team::kGrain, [&](size_t first, size_t end, unsigned) {
    u32 sought[kBatch], place[kBatch], size[kBatch], open[kBatch];
    for (; first < end; first += kBatch) {
      const u32 batch = static_cast<u32>(std::min(kBatch, end - first));
      for (u32 i = 0; i < batch; ++i) {
        const u32 u = sources[first + i], v = targets[first + i];
        sought[i] = std::max(u, v);
        place[i] = std::min({u, v, graph.vertices});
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
          // As a product, since GCC makes a branch of a conditional here.
          place[i] += half * (graph.targets[place[i] + half] <= sought[i]);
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
