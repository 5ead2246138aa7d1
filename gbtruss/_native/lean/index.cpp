#include "lean/index.hpp"

#include "truss/job.hpp"

namespace gbtruss::lean {

Index::Index(Team& team, const Oriented& graph, const u32* support)
    : offsets(graph.offsets.data()), heads(graph.heads.data()) {
  const auto produce = arrivals_of(graph, [support](u32 e, u16) { return support[e] < kRemoved; });
  first_arrival = place_by<Arrival>(team, graph.edges, graph.vertices, produce, [&](size_t count) {
    tails = to_scatter_into<u32>(team, count), slots = to_scatter_into<u16>(team, count);
    return [tails = tails.data(), slots = slots.data()](size_t at, const Arrival& arrival) {
      tails[at] = arrival.tail, slots[at] = arrival.slot;
    };
  });
  sampled_tails = filled(team, graph.edges / kStride + 2, graph.vertices - 1);
  for_each_row(team, graph, graph.vertices, [&](u32 u, unsigned) {
    for (u32 i = (offsets[u] + kStride - 1) / kStride; i * kStride < offsets[u + 1]; ++i) {
      sampled_tails[i] = u;
    }
  });
  fates = Buffer<u32>(graph.edges / 16 + 1);
  team.for_each(fates.size(), [&](size_t word) {
    u32 bits = 0;
    for (u32 i = 0; i < 16; ++i) bits |= support[16 * word + i] / kRemoved * kGone << 2 * i;
    fates[word] = bits;
  });
}

}  // namespace gbtruss::lean
