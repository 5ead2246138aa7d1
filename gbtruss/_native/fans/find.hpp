// Finding every fan, and from the fans every support. See loops.hpp for how this is compiled.
//
// Row v is marked once, and each edge u-v that arrives at it probes the part of row u before v.
// Each fan has one writer and supports are added up afterwards, so nothing is locked.

// What one fan's probes found: `marks` by the tail's slot, and `flags` by the mark. Misses set
// flags[0]. The others are zero between fans.
struct Probes {
  alignas(64) u8 flags[kFirstMark + 64 * kMostWords] = {};
  alignas(64) u16 marks[64 * kMostWords] = {};
};

TARGET GBTRUSS_INLINE void fetch_long(Store& store, Arrival edge) {
  const u32* row = store.heads + store.offsets[edge.tail];
  for (u32 i = 16; i < edge.slot; i += 16) prefetch(row + i);
  for (u32 word = 1; word <= edge.slot / 64u; ++word) {
    prefetch_to_write(store.upper_words(edge.tail, word) + edge.slot);
  }
}

// For masks of any length. Returns Masks::head.
TARGET u64 find_long(Store& store, u32 v, size_t index, const u16* marks, Probes& probes) {
  const Arrival edge = store.arrivals.values[index];
  const u32* row = store.heads + store.offsets[edge.tail];
  const u32 slot = edge.slot, size = store.row_size(v), words = (size + 63) / 64;
  // Nothing past the end of the marked row can match. Near-bipartite graphs gain the most.
  u32 reach = size > 0 ? slot : 0;
  while (reach > 8 && row[reach / 2] > store.heads[store.offsets[v + 1] - 1]) reach /= 2;
  // Plain loads and stores match a gather's speed, and sort the hits into the head row as they go.
  // The head itself is not marked, so it stands in for what is past it.
  u32 i = 0;
  for (; i + 8 <= reach; i += 8) {
    for (u32 k = 0; k < 8; ++k) probes.flags[(probes.marks + i)[k] = marks[(row + i)[k]]] = 0xff;
  }
  for (u32 k = 0; k < 8; ++k) {
    probes.flags[probes.marks[i + k] = marks[row[std::min(i + k, slot)]]] = 0xff;
  }
  for (u32 word = 0; word <= slot / 64; ++word) {
    store.tail_word(edge.tail, slot, word) =
        64 * word < reach ? ~below(probes.marks + 64 * word, 64, 1) & lowest_bits(reach - 64 * word)
                          : 0;
  }
  const size_t place = index - store.arrivals.offsets[v];
  if (size < 64) {
    const u64 mask = take_flags(probes.flags + kFirstMark);
    store.plane(v, 0)[place] = static_cast<u32>(mask);
    if (size > 32) store.plane(v, 1)[place] = static_cast<u32>(mask >> 32);
    return mask;
  }
  const u64 start = store.pool_start[v] + place * words;
  u64* mask = &store.pool[start];
  for (u32 word = 0; word < words; ++word)
    mask[word] = take_flags(probes.flags + kFirstMark + 64 * word);
  store.plane(v, 0)[place] = static_cast<u32>(place);
  return kPooled | u64{words} << 48 | start;
}

TARGET void find(Store& store, size_t begin, size_t end, u16* marks) {
  constexpr size_t kAhead = 12;
  const u32 *starts = store.arrivals.offsets.data(), *offsets = store.offsets, *heads = store.heads;
  const Arrival* arrivals = store.arrivals.values.data();
  const size_t last = store.arrivals.values.size() - 1;
  Masks* masks = store.masks.data();
  u32* first_planes = store.first_planes.data();
  Probes probes;
  u32 v = static_cast<u32>(std::upper_bound(starts, starts + store.rows, begin) - starts - 1);
  for (size_t index = begin; index < end; ++v) {
    const size_t stop = std::min<size_t>(end, starts[v + 1]);
    if (index == stop) continue;
    const u32 *row = heads + offsets[v], size = offsets[v + 1] - offsets[v];
    for_each_slot(size, [=](u32 i) { marks[row[i]] = static_cast<u16>(kFirstMark + i); });
    for (; index < stop; ++index) {
      prefetch(offsets + arrivals[std::min(index + 2 * kAhead, last)].tail);
      const Arrival next = arrivals[std::min(index + kAhead, last)];
      const size_t next_row = offsets[next.tail], next_edge = next_row + next.slot;
      prefetch(heads + next_row), prefetch(heads + (next_row + next_edge) / 2);
      prefetch(heads + next_edge), prefetch_to_write(masks + next_edge);
      if (next.slot >= 48) fetch_long(store, next);

      const size_t first = offsets[arrivals[index].tail];
      const u32 slot = arrivals[index].slot;
      if (size >= 64 || slot >= 64) {
        masks[first + slot].head = find_long(store, v, index, marks, probes);
        continue;
      }
      const Masks found = masks[first + slot] = find_short(heads + first, slot, marks);
      first_planes[index] = static_cast<u32>(found.head);
      if (size > 32) store.plane(v, 1)[index - starts[v]] = static_cast<u32>(found.head >> 32);
    }
    for_each_slot(size, [=](u32 i) { marks[row[i]] = 0; });
  }
}

// Adds the triangles of the arrivals [begin, end) at row v to the counters of one of its words.
TARGET GBTRUSS_INLINE void count_bases(Store& store, u32 v, u32 word, u32 slots, u32 begin, u32 end,
                                       u16* counters) {
  const size_t size = store.row_size(v), words = (size + 63) / 64;
  while (begin < end) {
    const u32 stop = std::min(end, begin + kMostInTally);
    Tally tally;
    tally.clear();
    if (size >= 64) {
      const u64* masks = &store.pool[store.pool_start[v] + word];
      for (; begin < stop; ++begin) tally.add(masks[begin * words]);
    } else if (const u32* low = store.plane(v, 0); size > 32) {
      const u32* high = store.plane(v, 1);
      for (; begin < stop; ++begin) tally.add(low[begin] | u64{high[begin]} << 32);
    } else {
      for (; begin < stop; ++begin) tally.add(low[begin]);
    }
    tally.apply<+1>(counters, slots);
  }
}

// Adds up in 32 bits, and keeps aside what a counter cannot hold.
TARGET void count_bases_of_hub(Store& store, u32 v, u32 word, u32 slots, u16* counters) {
  const u32 arriving = store.arrival_count(v), size = std::min(slots, 64u);
  u32 support[64];
  for (u32 i = 0; i < size; ++i) support[i] = std::exchange(counters[i], 0);
  for (u32 first = 0; first < arriving; first += kFull) {
    count_bases(store, v, word, slots, first, std::min<u32>(arriving, first + kFull), counters);
    for (u32 i = 0; i < size; ++i) support[i] += std::exchange(counters[i], 0);
  }
  const std::lock_guard lock(store.excess_mutex);
  for (u32 i = 0; i < size; ++i) {
    counters[i] = static_cast<u16>(std::min<u32>(support[i], kFull));
    if (support[i] > kFull) store.excesses.push_back({v, 64 * word + i, support[i] - kFull});
  }
}

// An edge is in the triangles of its own fan, in those of the later fans that have its slot, and in
// those of which it is the base.
template <u32 kMostSlots>
TARGET GBTRUSS_INLINE void count_row(Store& store, u32 u, u32 size, u32 level, Totals& totals) {
  const u32 seat = store.seating.seat_of(u), words = kMostSlots <= 64 ? 1 : (size + 63) / 64;
  const u32 arriving = store.arrival_count(u), lanes = kMostSlots == kBlock ? kBlock : size;
  u16* counters = store.counters_at(seat);
  Masks* fans = &store.masks[store.offsets[u]];
  fans[0] = {0, 0};
  std::fill_n(counters + (lanes - 1) / kBlock * kBlock, kBlock, kPadding);
  for (u32 word = 0; word < words; ++word) {
    const u64* upper = word > 0 ? store.upper_words(u, word) : nullptr;
    for (u32 first = word; first < words; ++first) {
      Tally tally;
      tally.clear();
      for (u32 slot = 64 * first; slot < std::min(size, 64 * first + 64); ++slot) {
        const u64 tail = word > 0 ? upper[slot] : fans[slot].tail;
        tally.add(tail);
        totals.triangles += ones(tail);
        counters[slot] = static_cast<u16>((word > 0 ? counters[slot] : 0) + ones(tail));
      }
      tally.apply<+1>(counters + 64 * word, lanes - 64 * word);
    }
  }
  u32 least = kPadding;
  for (u32 word = 0; word < words; ++word, counters += 64) {
    const u32 slots = lanes - 64 * word;
    if (arriving + size <= kFull) {
      count_bases(store, u, word, slots, 0, arriving, counters);
    } else {
      count_bases_of_hub(store, u, word, size - 64 * word, counters);
    }
    assign(counters, below(counters, slots, 1), kGone + level);
    const u64 staying = below(counters, slots, kGoing);
    totals.supported += ones(staying);
    store.publish(seat, word, lanes, staying);
    least = std::min(least, least_of(counters, slots));
  }
  store.least[seat] = static_cast<u16>(least);
}

TARGET Totals count(Store& store, u32 begin, u32 end, u32 level) {
  Totals totals;
  for (u32 u = begin; u < end; ++u) {
    const u32 size = store.row_size(u);
    if (size > 64) {
      count_row<kLongestRow>(store, u, size, level, totals);
    } else if (size > kBlock) {
      count_row<64>(store, u, size, level, totals);
    } else if (size > 0) {
      count_row<kBlock>(store, u, size, level, totals);
    }
  }
  return totals;
}
