// From many pairs of labels to the values of their edges.
#include "components/components.hpp"
#include "runtime/group.hpp"
#include "scanner/names.hpp"

namespace gbtruss {

Buffer<u32> positions_among(Team& team, const i64* labels, u32 size, const i64* keys,
                            size_t count) {
  Buffer<u32> found(count);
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
