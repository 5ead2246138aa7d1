// Nearly all triangles are broken by one of their two own edges. Those lie in one row, so a row is
// peeled on its own, by operations on masks, and tells the earlier rows which bases it has charged.
// Only when a base goes first does news travel the other way, by a search. So searches wait until
// the rows have done what they can.
//
// Rows have owners, and news is mail. A round is one parallel step, in which each owner that has
// something to do takes a turn (sweep.hpp). On many threads a second step shares out the posting
// for long rows and hubs (post.hpp). A level ends when no owner has anything to do.
#include "fans/peel.hpp"

#include "fans/loops.hpp"

namespace gbtruss::fans {
namespace {

// The letters of all of one thread's turns in a round, which keeps them in its cache.
constexpr u32 kLettersAThread = 1 << 14;
// A thread is worth waking for this many letters. A row's visit costs several.
constexpr u64 kLettersWorthAThread = 16, kLettersAVisit = 6;
// Searches wait only for rounds that give each thread at least so many.
constexpr u64 kLettersWorthWaitingFor = 256;

// From here on, one long row or hub would keep the others waiting for most of a round.
constexpr unsigned kManyThreads = 8;

const Loops& loops_for([[maybe_unused]] const Simd& simd) {
#ifdef GBTRUSS_X86
  if (&simd != &kPortable) return kAvx2Loops;
#endif
  return kPortableLoops;
}

void find_fans(Team& team, const Loops& loops, Store& store) {
  constexpr size_t kGrain = 2048;
  const size_t arrivals = store.arrivals.values.size(), stride = size_t{store.rows} + 64;
  const size_t workers = std::min<size_t>(team.size(), arrivals / kGrain + 1);
  Buffer<u16> marks = filled(team, workers * stride, u16{0});
  team.for_ranges(arrivals, kGrain, [&](size_t i, size_t end, unsigned worker) {
    loops.find(store, i, end, &marks[worker * stride]);
  });
}

// A row costs its slots and its arrivals, so tasks take equal shares of their sum.
Totals count_support(Team& team, const Loops& loops, Store& store, u32 level) {
  const auto row_after = [&](size_t cost) {
    const u32* offsets = store.offsets;
    const u32* found = std::partition_point(offsets, offsets + store.rows, [&](const u32& first) {
      return size_t{first} + store.arrivals.offsets[&first - offsets] < cost;
    });
    return static_cast<u32>(found - offsets);
  };
  PerWorker<Totals> totals(team);
  team.for_ranges(store.edges + store.arrivals.values.size(), Team::kGrain,
                  [&](size_t begin, size_t end, unsigned worker) {
                    totals[worker] += loops.count(store, row_after(begin), row_after(end), level);
                  });
  return totals.sum();
}

class Levels {
 public:
  Levels(const Job& job, const Loops& loops, Store& store, u64 alive)
      : job_(job),
        loops_(loops),
        owners_(store.seating.owners()),
        busy_(owners_),
        round_{store,
               std::vector<Owner>(owners_),
               busy_,
               OwnerSet(owners_),
               Mail<Charge>(job.team, owners_, &busy_),
               Mail<Strike>(job.team, owners_, &busy_),
               Buffer<Listing>(store.large_rows + 1),
               PerWorker<Chores>(job.team),
               forced() || job.team.size() >= kManyThreads,
               forced() ? 8 : std::max(kLettersAThread / owners_ * job.team.size(), 64u)},
        outcomes_(job.team),
        alive_(alive) {
    job.team.for_each(store.large_rows, [&](size_t v) {
      round_.listings[v] = {store.arrival_count(static_cast<u32>(v)), 0};
    });
    const u32 seats = store.seating.seats_an_owner();
    for (Owner& owner : round_.owners) {
      owner.due = Buffer<u32>(size_t{2} << highest_one(seats));
      owner.seats_in_play = seats;
    }
    for (const Excess& excess : store.excesses) {
      round_.owners[store.seating.owner_of(excess.row)].excesses.push_back(excess);
    }
  }

  u64 alive() const { return alive_; }

  // Returns the next level that may have an edge.
  u32 peel(u32 level) {
    round_.level = level, round_.opens_level = true, round_.searches = false;
    turns_.resize(owners_);
    std::iota(turns_.begin(), turns_.end(), 0);
    Outcome outcome = run_round(alive_ / 16);
    const u32 next = std::max(level + 1, outcome.least);
    round_.opens_level = false;
    while (alive_ > 0) {
      const u64 load = outcome.letters + kLettersAVisit * outcome.due;
      // A search that comes early breaks triangles that their rows would have broken for less. But
      // waiting for the last few letters would add rounds.
      round_.searches =
          busy_.empty() || load <= unsearched_ / 2 + kLettersWorthWaitingFor * job_.team.size();
      if (round_.searches) busy_.take_all(round_.waiting);
      busy_.move_to(turns_);
      if (turns_.empty()) break;
      outcome = run_round(load + kLettersAVisit * unsearched_ * round_.searches);
    }
    return next;
  }

 private:
  bool forced() const { return job_.strategy == Strategy::kSplitFans; }

  Outcome run_round(u64 load) {
    const unsigned threads = job_.team.size();
    const u64 workers =
        forced() ? threads : std::clamp<u64>(load / kLettersWorthAThread, 1, threads);
    job_.team.run_on(workers, turns_.size(), [&](size_t turn, unsigned worker) {
      loops_.take_turn(round_, turns_[turn], worker, outcomes_[worker]);
    });
    if (round_.shares_chores) do_chores(workers);
    round_.charges.deliver(), round_.strikes.deliver();
    Outcome total;
    for (unsigned worker = 0; worker < workers; ++worker) {
      const Outcome own = std::exchange(outcomes_[worker], {});
      total.letters += own.letters, total.due += own.due;
      total.least = std::min(total.least, own.least);
      alive_ -= own.removed, unsearched_ += own.unsearched;
    }
    job_.advance(job_.edges - alive_);
    return total;
  }

  void do_chores(u64 givers) {
    first_chores_.assign(1, 0);
    for (unsigned giver = 0; giver < givers; ++giver) {
      first_chores_.push_back(first_chores_.back() + round_.chores[giver].list.size());
    }
    job_.team.run(first_chores_.back(), [&](size_t task, unsigned worker) {
      const auto first = std::upper_bound(first_chores_.begin(), first_chores_.end(), task) - 1;
      const Chores& given = round_.chores[static_cast<unsigned>(first - first_chores_.begin())];
      loops_.do_chore(round_, given.list[task - *first], given.masks.data(), worker);
    });
    for (unsigned giver = 0; giver < givers; ++giver) {
      round_.chores[giver].list.clear(), round_.chores[giver].masks.clear();
    }
  }

  const Job& job_;
  const Loops& loops_;
  const u32 owners_;
  OwnerSet busy_;
  Round round_;
  PerWorker<Outcome> outcomes_;
  std::vector<unsigned> turns_;
  std::vector<size_t> first_chores_;
  u64 alive_, unsearched_ = 0;
};

// An edge can still be going only if the last level left nothing.
Buffer<u32> read_counters(Team& team, const Oriented& graph, Store& store, u32 last_level) {
  store.masks = {}, store.pool = {};  // to keep the peak low
  Buffer<u32> values(graph.edges);
  for_each_row(team, graph, graph.vertices, [&](u32 u, unsigned) {
    const u16* counters = store.counters_at(store.seating.seat_of(u));
    u32* row = &values[graph.offsets[u]];
    for_each_slot(store.row_size(u), [=](u32 slot) {
      const u32 counter = counters[slot], level = counter < kGone ? last_level : counter - kGone;
      row[slot] = counter < kGoing ? counter : kRemoved + level;
    });
  });
  return values;
}

}  // namespace

std::optional<Buffer<u32>> peel(const Job& job, const Oriented& graph, u64 room, u32& level,
                                u32 last) {
  Team& team = job.team;
  const u32* offsets = graph.offsets.data();
  const u32 longest =
      greatest(team, graph.vertices, [=](u32 u) { return offsets[u + 1] - offsets[u]; });
  if (std::max(longest, level) > kLongestRow) return {};
  Store store(team, graph);
  if (store.bytes() > room) return {};
  store.allocate(team);
  job.timings.end_phase("arrivals");
  const Loops& loops = loops_for(job.simd);
  find_fans(team, loops, store);
  job.timings.end_phase("fans");
  const Totals totals = count_support(team, loops, store, level);
  if (job.triangles && !*job.triangles) *job.triangles = totals.triangles;
  job.timings.end_phase("support");

  Levels levels(job, loops, store, totals.supported);
  while (level <= last && levels.alive() > 0) {
    const u32 next = levels.peel(level);
    if (levels.alive() > 0) job.timings.end_level(std::exchange(level, next));
  }
  job.timings.end_phase("fan peel");
  return read_counters(team, graph, store, level);
}

}  // namespace gbtruss::fans
