// Working out whom to tell, once edges have left a row. See loops.hpp for how this is compiled.
//
// This only reads the rows and posts letters. So any worker can do it, and the work for a long row
// or a hub can be shared among many.

class Poster {
 public:
  TARGET Poster(Round& round, unsigned worker)
      : round_(round),
        store_(round.store),
        seating_(store_.seating),
        charges_(round.charges.outbox(worker)),
        strikes_(round.strikes.outbox(worker)) {}

  TARGET void do_chore(const Chore& chore, const u64* masks) {
    if (chore.arrivals == 0) {
      masks += chore.first;
      charge_bases(chore.row, chore.word, chore.slots, masks, masks + store_.row_words(chore.row));
      return post_carried();
    }
    const u32 debt = scan(chore.row, chore.word, chore.first, chore.arrivals, chore.slots);
    shared(round_.listings[chore.row].debt).fetch_add(debt, std::memory_order_relaxed);
    post_strikes();
  }

 protected:
  static constexpr u32 kCarriedWords = 192, kFoundStrikes = 256;

  // Row u had the slots `stayed`, and has lost the slots `gone`. For each `touched` slot in one
  // word, this charges the bases of the triangles that its fan has lost. End with post_carried.
  TARGET GBTRUSS_INLINE void charge_bases(u32 u, u32 word, u64 touched, const u64* stayed,
                                          const u64* gone) {
    const u32 first = store_.offsets[u] + 64 * word;
    Masks* fans = &store_.masks[first];
    const u64* upper[kMostWords];
    for (u32 w = 1; w <= word; ++w) upper[w] = store_.upper_words(u, w) + 64 * word;
    letters_ += ones(touched);
    for (; touched; touched &= touched - 1) {
      const u32 i = lowest_one(touched);
      const u64* lost = gone[word] >> i & 1 ? stayed : gone;
      charge_fan(store_.heads[first + i], fans[i], lost, word, upper, i);
    }
  }

  // The same for one fan with head v, which has lost its triangles on the slots `lost`. Word w > 0
  // of its tail mask is upper[w][slot].
  TARGET GBTRUSS_INLINE void charge_fan(u32 v, Masks& fan, const u64* lost, u32 last_word,
                                        const u64* const* upper, u32 slot) {
    u64 any = extract(lost[0], fan.tail);
    if (last_word == 0 && fan.head < kPooled) {
      return charges_.post(seating_.owner_of(v), {v, 0, deposit(any, fan.head)}, any != 0);
    }
    u32 size;
    {
      BitWriter part(&carried_[carried_size_ + 2]);
      part.append(any, ones(fan.tail));
      for (u32 w = 1; w <= last_word; ++w) {
        const u64 tail = upper[w][slot], more = lost[w];
        any |= tail & more;
        part.append(extract(more, tail), ones(tail));
      }
      size = part.size() / 64 + 1;
    }
    if (any) carry(v, store_.head_words(fan), size);
  }

  // A long head mask is far away in memory. So the broken part of its fan waits in `carried_`,
  // behind two words that say where it is going, while the mask is fetched.
  TARGET GBTRUSS_INLINE void carry(u32 v, Span head, u32 size) {
    prefetch(head.words), prefetch(head.words + head.size - 1);
    carried_[carried_size_] = reinterpret_cast<std::uintptr_t>(head.words);
    carried_[carried_size_ + 1] = v | u64{head.size} << 32 | u64{size} << 48;
    if ((carried_size_ += 2 + size) >= kCarriedWords) post_carried();
  }

  TARGET void post_carried() {
    carried_[carried_size_] = 0;
    for (const u64* item = carried_; item < carried_ + carried_size_; item += 2 + (item[1] >> 48)) {
      const u64 *head = reinterpret_cast<const u64*>(item[0]), *part = item + 2;
      const u32 v = static_cast<u32>(item[1]), words = item[1] >> 32 & 0xffff;
      const u32 owner = seating_.owner_of(v);
      letters_ += words - 1;
      for (u32 word = 0, at = 0; word < words; at += ones(head[word++])) {
        const u64 bits = part[at / 64] >> at % 64 | part[at / 64 + 1] << 1 << (63 - at % 64);
        const u64 slots = deposit(bits, head[word]);
        charges_.post(owner, {v, word, slots}, slots != 0);
      }
    }
    carried_size_ = 0;
  }

  // Strikes those of `size` arrivals at row v, from `begin` on, whose fans have these bases in one
  // word. Returns the work done. End with post_strikes.
  TARGET GBTRUSS_INLINE u32 scan(u32 v, u32 word, u32 begin, u32 size, u64 bases) {
    if (store_.row_size(v) >= 64) return scan_pool(v, word, begin, size, bases) + size / 8;
    const u32 low = static_cast<u32>(bases), high = static_cast<u32>(bases >> 32);
    u32 work = 0;
    if (low) work += scan_plane(v, 0, begin, size, low) + size / 32;
    if (high) work += scan_plane(v, 1, begin, size, high) + size / 32;
    return work;
  }

  // Until post_strikes, a letter's row is the index of its arrival.
  TARGET GBTRUSS_INLINE void note_hit(u32 arrival, u32 half, u32 bases) {
    prefetch(&store_.arrivals.values[arrival]);
    found_[found_size_] = {arrival, 0, static_cast<u16>(half), bases};
    found_size_ += bases != 0;
  }

  // These two return the number of arrivals that they hit.
  TARGET GBTRUSS_INLINE u32 scan_plane(u32 v, u32 half, u32 begin, u32 size, u32 bases) {
    const u32 start = store_.arrivals.offsets[v] + begin, *plane = store_.plane(v, half) + begin;
    u32 count = 0;
    for (u32 first = 0; first < size; first += 64) {
      for (u32 at = 64; at < 128; at += 16) prefetch(plane + std::min(first + at, size - 1));
      u64 hits = meeting(plane + first, size - first, bases);
      for (count += ones(hits); hits; hits &= hits - 1) {
        const u32 at = first + lowest_one(hits);
        note_hit(start + at, half, plane[at] & bases);
      }
      if (found_size_ >= kFoundStrikes) post_strikes();
    }
    return count;
  }

  // A tail's owner may be clearing bases that were searched for earlier, so the masks are shared.
  TARGET u32 scan_pool(u32 v, u32 word, u32 begin, u32 size, u64 bases) {
    constexpr u32 kBatch = 32;
    const u32 start = store_.arrivals.offsets[v] + begin, *places = store_.plane(v, 0) + begin;
    const size_t words = store_.row_words(v);
    u64* masks = &store_.pool[store_.pool_start[v] + word];
    u32 count = 0;
    for (u32 first = 0; first < size; first += kBatch) {
      u64 hits = 0;
      for (u32 i = first; i < std::min(size, first + kBatch); ++i) {
        prefetch(masks + places[std::min(i + kBatch, size - 1)] * words);
        hits |= u64{(shared(masks[places[i] * words]).load(std::memory_order_relaxed) & bases) != 0}
                << (i - first);
      }
      for (count += ones(hits); hits; hits &= hits - 1) {
        const u32 at = first + lowest_one(hits);
        const u64 met = shared(masks[places[at] * words]).load(std::memory_order_relaxed) & bases;
        for (u32 half = 0; half < 2; ++half) {
          note_hit(start + at, 2 * word + half, static_cast<u32>(met >> 32 * half));
        }
      }
      if (found_size_ >= kFoundStrikes) post_strikes();
    }
    return count;
  }

  // Lists the places of the edges that stay, or did so a round ago, and returns their number.
  TARGET u32 list_staying(const Arrival* edges, u32 size, u32* places) const {
    const u32* first_block = store_.first_block.data();
    const std::atomic<u16>* staying = store_.staying.data();
    u32 blocks[kFoundStrikes + 64], count = 0;
    for (u32 i = 0; i < size; ++i)
      prefetch(first_block + (blocks[i] = seating_.seat_of(edges[i].tail)));
    for (u32 i = 0; i < size; ++i) {
      prefetch(staying + (blocks[i] = first_block[blocks[i]] + edges[i].slot / kBlock));
    }
    for (u32 i = 0; i < size; ++i) {
      places[count] = i;
      count += staying[blocks[i]].load(std::memory_order_relaxed) >> edges[i].slot % kBlock & 1;
    }
    return count;
  }

  TARGET void post_strikes() {
    Arrival edges[kFoundStrikes + 64];
    u32 kept[kFoundStrikes + 64];
    const u32 size = std::exchange(found_size_, 0);
    if (size == 0) return;
    for (u32 i = 0; i < size; ++i) edges[i] = store_.arrivals.values[found_[i].row];
    const u32 count = list_staying(edges, size, kept);
    for (u32 i = 0; i < count; ++i) {
      const Arrival edge = edges[kept[i]];
      strikes_.post(seating_.owner_of(edge.tail),
                    {edge.tail, edge.slot, found_[kept[i]].half, found_[kept[i]].bases});
    }
    letters_ += count;
  }

  Round& round_;
  Store& store_;
  const Seating seating_;
  Mail<Charge>::Outbox& charges_;
  Mail<Strike>::Outbox& strikes_;
  u64 letters_ = 0;
  u32 carried_size_ = 0, found_size_ = 0;
  u64 carried_[kCarriedWords + kMostWords + 4];
  Strike found_[kFoundStrikes + 64];
};

TARGET void do_chore(Round& round, const Chore& chore, const u64* masks, unsigned worker) {
  Poster(round, worker).do_chore(chore, masks);
}
