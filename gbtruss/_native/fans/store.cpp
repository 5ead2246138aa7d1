#include "fans/store.hpp"

namespace gbtruss::fans {

Seating::Seating(const Team& team, u32 rows) {
  // Several owners a thread even out the steps. Long runs read the masks in order, and short ones
  // part the few rows that are left at the high levels.
  const u32 wanted =
      team.size() == 1 ? 1 : std::min(team.size() * (team.size() < 8 ? 2 : 16), 1024u);
  while (owners() < wanted) ++owner_bits_;
  while (run_bits_ < 6 && rows >> owner_bits_ >> run_bits_ > 1024) ++run_bits_;
  seats_an_owner_ = (rows >> owner_bits_ >> 6) * 64 + 64;
}

Store::Store(Team& team, const Oriented& graph)
    : rows(graph.vertices),
      edges(graph.edges),
      offsets(graph.offsets.data()),
      heads(graph.heads.data()),
      seating(team, rows),
      first_block(seating.seats() + 1) {
  // The first edge of a row has no fan.
  arrivals = group_by<Arrival>(team, edges, rows,
                               arrivals_of(graph, [](u32, u16 slot) { return slot > 0; }));
  large_rows = greatest(
      team, rows, [&](u32 v) { return row_size(v) > 32 || arrival_count(v) > 64 ? v + 1 : 0; });
  for (Buffer<u64>* starts : {&upper_start, &pool_start, &plane_start}) {
    *starts = Buffer<u64>(size_t{large_rows} + 1);
  }
  team.for_each(large_rows, [&](size_t row) {
    const u32 v = static_cast<u32>(row);
    const u64 size = row_size(v), words = (size + 63) / 64, arriving = arrival_count(v);
    upper_start[v] = size > 64 ? (words - 1) * (size - 32 * words) : 0;
    pool_start[v] = size >= 64 ? words * arriving : 0;
    plane_start[v] = (planes(v) - 1) * arriving;
  });
  for (Buffer<u64>* starts : {&upper_start, &pool_start, &plane_start}) {
    prefix_sum(team, starts->data(), large_rows);
  }
  team.run(seating.owners(), [&](size_t owner, unsigned) {
    u32* blocks = &first_block[owner * seating.seats_an_owner()];
    for (u32 place = 0; place < seating.seats_an_owner(); ++place) {
      const u32 u = seating.row_at(static_cast<u32>(owner), place);
      blocks[place] = u < rows ? (row_size(u) + kBlock - 1) / kBlock : 0;
    }
  });
  prefix_sum(team, first_block.data(), seating.seats());
}

u64 Store::bytes() const {
  constexpr u64 kArrival = sizeof(Arrival) + sizeof(u32), kSeat = 22, kLargeRow = 32;
  return sizeof(Masks) * edges + kArrival * arrivals.values.size() + kSeat * seating.seats() +
         kLargeRow * large_rows + u64{2 * kBlock + 2} * first_block[seating.seats()] +
         8 * (upper_start[large_rows] + pool_start[large_rows]) + 4 * plane_start[large_rows];
}

void Store::allocate(Team& team) {
  masks = Buffer<Masks>(edges);
  upper = Buffer<u64>(upper_start[large_rows] + 64 * kMostWords);
  pool = Buffer<u64>(pool_start[large_rows]);
  first_planes = Buffer<u32>(arrivals.values.size());
  second_planes = Buffer<u32>(plane_start[large_rows]);
  least = filled(team, seating.seats(), kPadding);
  counters = Buffer<u16>(size_t{kBlock} * first_block[seating.seats()]);
  staying = Buffer<std::atomic<u16>>(first_block[seating.seats()]);
  const auto fault_in_all = [&](auto&... buffers) { (fault_in(team, buffers), ...); };
  fault_in_all(masks, upper, pool, first_planes, second_planes, counters, staying);
}

}  // namespace gbtruss::fans
