// One owner's turn in a round of peeling. See loops.hpp for how this is compiled.
//
//   charge  takes from its rows the bases of the triangles that other rows have broken;
//   strike  breaks the triangles of its rows whose bases have gone;
//   search  finds the rows that still have triangles on its own edges that are going;
//   visit   peels a row until all its edges are above the level, and posts the charges.
//
// All four wait on memory more than on arithmetic, so each fetches for the items ahead of it.

class Turn : Poster {
 public:
  TARGET Turn(Round& round, u32 index, unsigned worker)
      : Poster(round, worker),
        owner_(round.owners[index]),
        chores_(round.chores[worker]),
        index_(index),
        level_(round.level),
        ring_(static_cast<u32>(owner_.due.size() - 1)) {}

  TARGET void take(Outcome& outcome) {
    if (round_.opens_level) outcome.least = std::min(outcome.least, list_due_rows());
    round_.charges.collect(index_, [this](const Charge* all, size_t size) { charge(all, size); });
    round_.strikes.collect(index_, [this](const Strike* all, size_t size) { strike(all, size); });
    const size_t unsearched = owner_.unsearched.size();
    if (round_.searches) search_rows();
    visit_rows();
    const u32 due = owner_.end_due - owner_.first_due;
    if (due > 0) round_.busy.add(index_);
    if (due == 0) owner_.first_due = owner_.end_due = 0;
    outcome.removed += removed_, outcome.letters += letters_, outcome.due += due;
    outcome.unsearched += owner_.unsearched.size() - unsearched;
    if (!owner_.unsearched.empty()) round_.waiting.add(index_);
  }

 private:
  // Items ahead of the one in hand. What locates an item's data is fetched twice as early.
  static constexpr u32 kAhead = 4;
  static constexpr u32 kSearchedRows = 32;

  // These make a chore of a few microseconds, which is what a barrier costs. Less than half of one
  // is not worth handing over.
  static constexpr u32 kArrivalsAChore = 128, kSlotsAChore = 16;

  struct Scan {
    u32 row, word;
    u64 bases;
  };

  u32 due_row(u32 place) const { return owner_.due[place & ring_]; }

  // Later rows come first, since they charge earlier ones. Returns the least counter.
  TARGET u32 list_due_rows() {
    const u16* least = &store_.least[size_t{index_} * seating_.seats_an_owner()];
    u32 &in_play = owner_.seats_in_play, lowest = kPadding;
    while (in_play > 0 && least_of(least + in_play - 64, 64) >= kGoing) in_play -= 64;
    for (u32 first = in_play; first > 0;) {
      first -= 64;
      lowest = std::min(lowest, least_of(least + first, 64));
      u64 due = below(least + first, 64, level_ + 1);
      for (u32 place = owner_.end_due += ones(due); due; due &= due - 1) {
        owner_.due[--place & ring_] = seating_.row_at(index_, first + lowest_one(due));
      }
    }
    return lowest;
  }

  // A row is due from when its least counter falls to the level until it is visited.
  TARGET GBTRUSS_INLINE void lower_least(u32 row, u16& least, u32 lowered) {
    owner_.due[owner_.end_due & ring_] = row;
    owner_.end_due += (least > level_) & (lowered <= level_);
    least = static_cast<u16>(lowered);
  }

  TARGET void charge(const Charge* letters, size_t size) {
    u32 seats[Mail<Charge>::kMostInPage];
    u16* counters[Mail<Charge>::kMostInPage];
    for (size_t i = 0; i < size; ++i) {
      seats[i] = seating_.seat_of(letters[i].row);
      counters[i] = store_.counters_at(seats[i]) + 64 * letters[i].word;
      prefetch_to_write(&store_.least[seats[i]]);
      prefetch_to_write(counters[i] + lowest_one(letters[i].slots));
      prefetch_to_write(counters[i] + highest_one(letters[i].slots));
    }
    for (size_t i = 0; i < size; ++i) {
      u16& least = store_.least[seats[i]];
      lower_least(letters[i].row, least, least - decrement(counters[i], letters[i].slots, least));
    }
    if ((owner_.charges_since_refill += size) > kFull / 4) refill();
  }

  // A counter with an excess started full. Charges and own triangles have each taken about a
  // quarter at most, so it is still above any level.
  TARGET void refill() {
    owner_.charges_since_refill = 0;
    size_t kept = 0;
    for (Excess excess : owner_.excesses) {
      u16& counter = store_.counters_at(seating_.seat_of(excess.row))[excess.slot];
      const u32 moved = std::min<u32>(excess.triangles, kFull - counter);
      counter = static_cast<u16>(counter + moved);
      if ((excess.triangles -= moved) > 0) owner_.excesses[kept++] = excess;
    }
    owner_.excesses.resize(kept);
  }

  TARGET void strike(const Strike* letters, size_t size) {
    for (size_t i = 0; i < size; ++i) {
      const u32 u = letters[i].row, seat = seating_.seat_of(u), slot = letters[i].slot;
      prefetch_to_write(&store_.least[seat]);
      prefetch_to_write(store_.counters_at(seat));
      prefetch_to_write(store_.counters_at(seat) + slot);
      for (u32 word = 0; word <= slot / 64; ++word) prefetch(&store_.tail_word(u, slot, word));
    }
    for (size_t i = 0; i < size; ++i) {
      Masks& fan = store_.masks[store_.offsets[letters[i].row] + letters[i].slot];
      prefetch(store_.head_words(fan).words + letters[i].half / 2);
    }
    for (size_t i = 0; i < size; ++i) strike(letters[i]);
  }

  // The triangles leave both masks, so that no visit breaks them again.
  TARGET GBTRUSS_INLINE void strike(Strike letter) {
    const u32 u = letter.row, seat = seating_.seat_of(u), slot = letter.slot;
    u16* counters = store_.counters_at(seat);
    if (counters[slot] >= kGoing) return;
    u64* head = store_.head_words(store_.masks[store_.offsets[u] + slot]).words;
    u32 before = 0, broken = 0, least = store_.least[seat];
    for (u32 word = 0; word < letter.half / 2u; ++word) before += ones(*head++);
    const u64 bases = u64{letter.bases} << 32 * (letter.half % 2);
    u64 part = extract(bases, *head);
    shared(*head).store(*head & ~bases, std::memory_order_relaxed);
    for (u32 word = 0; part; ++word) {
      u64& tail = store_.tail_word(u, slot, word);
      const u32 size = ones(tail);
      if (before >= size) {
        before -= size;
        continue;
      }
      const u64 slots = deposit(part << before, tail);
      part = part >> 1 >> (size - std::exchange(before, 0) - 1);
      tail ^= slots;
      const u64 standing = slots & below(counters + 64 * word, slot + 1 - 64 * word, kGoing);
      least -= decrement(counters + 64 * word, standing, least);
      broken += ones(standing);
    }
    counters[slot] = static_cast<u16>(counters[slot] - broken);
    lower_least(u, store_.least[seat], std::min<u32>(least, counters[slot]));
  }

  // A search is a chain of cache misses. So a batch of rows takes each link together.
  TARGET void search_rows() {
    std::vector<u32>& rows = owner_.unsearched;
    while (!rows.empty() && letters_ < round_.quota) {
      const u32 size = static_cast<u32>(std::min<size_t>(rows.size(), kSearchedRows));
      const u32* batch = &rows[rows.size() - size];
      for (u32 i = 0; i < size; ++i) {
        const u32 v = batch[i], seat = seating_.seat_of(v), large = std::min(v, store_.large_rows);
        prefetch(&store_.arrivals.offsets[v]);
        prefetch(&round_.listings[large]), prefetch(&store_.plane_start[large]),
            prefetch(&store_.pool_start[large]);
        prefetch_to_write(store_.counters_at(seat));
        prefetch_to_write(store_.counters_at(seat) + store_.row_size(v) - 1);
      }
      for (u32 i = 0; i < size; ++i) list_scans(batch[i]);
      run_scans();
      rows.resize(rows.size() - size);
    }
  }

  // Supports are exact, so a going edge with none left needs no search. That is most of them.
  TARGET GBTRUSS_INLINE void list_scans(u32 v) {
    const u32 size = store_.row_size(v), first_scan = scan_count_;
    u16* counters = store_.counters_at(seating_.seat_of(v));
    for (u32 first = 0; first < size; first += 64) {
      const u64 not_gone = below(counters + first, size - first, kGone);
      const u64 going = not_gone & ~below(counters + first, size - first, kGoing);
      const u64 bases = going & ~below(counters + first, size - first, kGoing + 1);
      assign(counters + first, going, kGone + level_);
      scans_[scan_count_] = {v, first / 64, bases};
      scan_count_ += bases != 0;
    }
    // Chores refer to arrivals by place. So these move at most once a turn, before the row's scans.
    if (scan_count_ == first_scan) return;
    if (Listing* listing = listing_of(v); listing && listing->debt > listing->size) {
      drop_gone_arrivals(v, *listing);
    }
    for (u32 half = 0; half < store_.planes(v); ++half) {
      for (u32 at = 0; at < 64; at += 16) prefetch(store_.plane(v, half) + at);
    }
    if (scan_count_ >= kSearchedRows) run_scans();
  }

  TARGET GBTRUSS_INLINE Listing* listing_of(u32 v) {
    return store_.arrival_count(v) > 64 ? &round_.listings[v] : nullptr;
  }

  TARGET void run_scans() {
    for (u32 i = 0; i < scan_count_; ++i) {
      const auto [v, word, bases] = scans_[i];
      Listing* listing = listing_of(v);
      const u32 size = listing ? listing->size : store_.arrival_count(v);
      if (listing && round_.shares_chores && size > kArrivalsAChore / 2) {
        for (u32 first = 0; first < size; first += kArrivalsAChore) {
          chores_.list.push_back({v, word, bases, first, std::min(size - first, kArrivalsAChore)});
        }
        letters_ += size / 4;  // a cautious guess at the hits, which count against the quota
        continue;
      }
      const u32 debt = scan(v, word, 0, size, bases);
      if (listing) listing->debt += debt;
    }
    scan_count_ = 0;
    post_strikes();
  }

  TARGET void drop_gone_arrivals(u32 v, Listing& listing) {
    Arrival* arrivals = &store_.arrivals.values[store_.arrivals.offsets[v]];
    u32 size = 0;
    for (u32 first = 0; first < listing.size; first += kFoundStrikes) {
      u32 kept[kFoundStrikes];
      const u32 count =
          list_staying(arrivals + first, std::min(listing.size - first, kFoundStrikes), kept);
      for (u32 i = 0; i < count; ++i) arrivals[size + i] = arrivals[first + kept[i]];
      for (u32 half = 0; half < store_.planes(v); ++half) {
        u32* plane = store_.plane(v, half);
        for (u32 i = 0; i < count; ++i) plane[size + i] = plane[first + kept[i]];
      }
      size += count;
    }
    listing = {size, 0};
  }

  TARGET GBTRUSS_INLINE void fetch_row(u32 u) {
    const u32 first = store_.offsets[u], size = store_.row_size(u), seat = seating_.seat_of(u);
    const u16* counters = store_.counters_at(seat);
    prefetch_to_write(&store_.staying[store_.first_block[seat]]);
    prefetch_to_write(&store_.least[seat]);
    u32 slot = 0;
    do {
      prefetch_to_write(counters + slot);
      prefetch(store_.heads + first + slot);
      for (u32 i = 0; i < kBlock; i += 4)
        prefetch(store_.masks.data() + first + std::min(slot + i, size));
    } while ((slot += kBlock) < size);
    prefetch(store_.heads + first + size - 1), prefetch(&store_.masks[first + size - 1]);
  }

  TARGET void visit_rows() {
    u32& next = owner_.first_due;
    const u32 end = owner_.end_due;
    for (u32 i = 0; i < std::min(kAhead, end - next); ++i) fetch_row(due_row(next + i));
    for (; next != end && letters_ < round_.quota; ++next) {
      const u32 far = due_row(next + std::min(2 * kAhead, end - next - 1));
      prefetch(store_.offsets + far), prefetch(&store_.first_block[seating_.seat_of(far)]);
      if (end - next > kAhead) fetch_row(due_row(next + kAhead));
      const u32 u = due_row(next), size = store_.row_size(u);
      if (size <= kBlock) {
        visit<kBlock>(u, size);
      } else if (size <= 64) {
        visit<64>(u, size);
      } else {
        visit<kLongestRow>(u, size);
      }
    }
    post_carried();
  }

  // When the slots `go` leave, the fan of a slot loses its bits among them, or, if the slot is one
  // of them, all its bits that were staying.
  template <u32 kMostSlots>
  TARGET GBTRUSS_INLINE void visit(u32 u, u32 size) {
    constexpr u32 kWords = (kMostSlots + 63) / 64;
    const u32 words = kWords == 1 ? 1 : (size + 63) / 64, seat = seating_.seat_of(u);
    const u32 lanes = kMostSlots == kBlock ? kBlock : size;
    u16* counters = store_.counters_at(seat);
    u64 staying[kWords], go[kWords], gone[kWords], touched[kWords];
    for (u32 w = 0; w < words; ++w) {
      staying[w] = below(counters + 64 * w, lanes - 64 * w, kGoing);
      gone[w] = touched[w] = 0;
    }
    for (;;) {
      u64 any = 0;
      for (u32 w = 0; w < words; ++w) {
        any |= go[w] = below(counters + 64 * w, lanes - 64 * w, level_ + 1);
      }
      if (!any) break;
      for (u32 w = 0; w < words; ++w) {
        if (staying[w]) touched[w] |= break_fans<kWords>(u, counters, lanes, w, staying, go);
      }
      for (u32 w = 0; w < words; ++w) staying[w] ^= go[w], gone[w] |= go[w];
    }
    u32 least = kPadding;
    u64 going = 0;
    for (u32 w = 0; w < words; ++w) {
      least = std::min(least, least_of(counters + 64 * w, lanes - 64 * w));
      const u64 spent = gone[w] & below(counters + 64 * w, lanes - 64 * w, kGoing + 1);
      assign(counters + 64 * w, spent, kGone + level_);
      going |= gone[w] ^ spent;
      removed_ += ones(gone[w]);
      store_.publish(seat, w, lanes, staying[w]);
    }
    store_.least[seat] = static_cast<u16>(least);
    if (going) owner_.unsearched.push_back(u);
    if (kWords == 1) return;
    for (u32 w = 0; w < words; ++w) staying[w] |= gone[w];
    charge_from_long_row(u, words, touched, staying, gone);
  }

  TARGET GBTRUSS_INLINE void charge_from_long_row(u32 u, u32 words, const u64* touched,
                                                  const u64* stayed, const u64* gone) {
    u32 fans = 0;
    for (u32 w = 0; w < words; ++w) fans += ones(touched[w]);
    if (!round_.shares_chores || fans <= kSlotsAChore / 2) {
      for (u32 w = 0; w < words; ++w) charge_bases(u, w, touched[w], stayed, gone);
      return;
    }
    const u32 masks = static_cast<u32>(chores_.masks.size());
    for (const u64* mask : {stayed, gone})
      chores_.masks.insert(chores_.masks.end(), mask, mask + words);
    for (u32 first = 0; first < 64 * words; first += kSlotsAChore) {
      const u64 slots = touched[first / 64] & lowest_bits(kSlotsAChore) << first % 64;
      if (slots) chores_.list.push_back({u, first / 64, slots, masks, 0});
    }
    letters_ += fans * words;
  }

  // For the fans of the slots in one word of row u. Returns those that may have lost something.
  // A short row charges the bases as it goes, and a long one when it has come to a standstill.
  template <u32 kWords>
  TARGET GBTRUSS_INLINE u64 break_fans(u32 u, u16* counters, u32 lanes, u32 word,
                                       const u64* staying, const u64* go) {
    if (kWords == 1) word = 0;
    const u32 first = store_.offsets[u] + 64 * word, reach = highest_one(staying[word]) + 1;
    Masks* fans = &store_.masks[first];
    const u64* upper[kWords];
    u64 touched = go[word];
    if (kWords == 1 || go[0]) touched |= meeting(fans, reach, go[0]);
    for (u32 w = 1; w <= word; ++w) {
      upper[w] = store_.upper_words(u, w) + 64 * word;
      if (go[w]) touched |= meeting(upper[w], reach, go[w]);
    }
    touched &= staying[word];
    if (kWords > 1 && !touched) return 0;
    const u32* heads = store_.heads + first;
    if (kWords == 1) letters_ += ones(touched);
    Tally lost[kWords];
    for (u32 w = 0; w <= word; ++w) lost[w].clear();
    for (u64 left = touched; left; left &= left - 1) {
      const u32 i = lowest_one(left), goes = go[word] >> i & 1;
      const u64 slots = fans[i].tail & (go[0] | (staying[0] & (0 - u64{goes})));
      lost[0].add(slots);
      u32 broken = ones(slots);
      for (u32 w = 1; w <= word; ++w) {
        const u64 more = upper[w][i] & (goes ? staying : go)[w];
        lost[w].add(more);
        broken += ones(more);
      }
      if (kWords == 1) charge_fan(heads[i], fans[i], &slots, 0, nullptr, 0);
      counters[64 * word + i] = static_cast<u16>(counters[64 * word + i] + goes * kGoing - broken);
    }
    for (u32 w = 0; w <= word; ++w) lost[w].template apply<-1>(counters + 64 * w, lanes - 64 * w);
    return touched;
  }

  Owner& owner_;
  Chores& chores_;
  const u32 index_, level_, ring_;
  u64 removed_ = 0;
  u32 scan_count_ = 0;
  Scan scans_[kSearchedRows + kMostWords + 1];
};

TARGET void take_turn(Round& round, u32 owner, unsigned worker, Outcome& outcome) {
  Turn(round, owner, worker).take(outcome);
}
