// Rows of bits charge an edge's lost triangles to either of its halves, many at a time, and never
// learn its support. So the support is split in three:
//
//   support = reserve + the counter of one half + the counter of the other
//
// While neither counter is negative and the reserve is above the level, the edge surely stays and
// nobody looks at it. Otherwise it is settled: the three are added up, and either it goes or the
// sum is split afresh. Each settlement uses up a share of the distance to the level, so an edge has
// only a handful of them, where the sparse form has one decrement for each triangle.
//
// A round has three parallel steps, and no atomic operation:
//
//   strike  each owner of rows takes the going edges out of them;
//   charge  any thread charges one of those rows, and posts the edges whose counters ran out;
//   settle  each owner of edges settles those, and posts the ones that go.
#include "truss/dense_peel.hpp"

#include "truss/bit_rows.hpp"
#include "truss/edge_mail.hpp"

namespace gbtruss {
namespace {

// A removed edge's reserve is kOut + its level.
constexpr u16 kOut = 1 << 15;
// A round wakes one thread for each so many edges that go.
constexpr u64 kEdgesWorthAThread = 6;

// An edge is named by its half in the row of its later end, which is the greater of the two.
class DenseRounds {
 public:
  DenseRounds(const Job& job, const Oriented& graph, const u32* support, u32 level, u32 last);

  u64 alive() const { return alive_; }
  u64 going() const { return going_; }
  void open_level(u32 level);
  void run_round();
  u32 least_reserve() const;
  void mark_removed(u32* support) const;

 private:
  struct Loss {
    u32 ends;     // the row, and the neighbour in the low 16 bits
    u32 earlier;  // the row's loss before this one
  };
  struct alignas(64) Owner {
    std::vector<Loss> losses;
    std::vector<u32> rows;  // those with a loss
    u64 removed = 0;
    u32 least = 0;
  };
  struct Charger {
    BitRows::Scratch scratch;
    std::vector<u32> lost;
  };

  void split(u32 edge, u32 support);
  void settle(unsigned owner, const u32* edges, size_t count);
  void scan(unsigned owner);
  void strike(unsigned owner);
  void charge(const Owner& owner, u32 u, unsigned worker);
  template <class Step>
  void for_each_owner(u64 workers, Step step);
  u64 workers_for(u64 wanted) const {
    return job_.strategy == Strategy::kAuto ? wanted : owners_.size();
  }
  void tally();

  const Job& job_;
  const Oriented& graph_;
  u32 level_;
  const u32 last_;
  BitRows rows_;
  Buffer<u16> reserves_;
  Buffer<u16> least_in_run_;  // at most the least reserve of each run of the mail
  Buffer<u32> latest_loss_;
  std::vector<Owner> owners_;
  EdgeMail spent_, struck_;
  PerWorker<Charger> chargers_;
  u64 alive_, going_ = 0;
};

DenseRounds::DenseRounds(const Job& job, const Oriented& graph, const u32* support, u32 level,
                         u32 last)
    : job_(job),
      graph_(graph),
      level_(level),
      last_(last),
      rows_(job, graph),
      reserves_(filled(job.team, rows_.halves(), kOut)),
      least_in_run_(filled<u16>(job.team, rows_.halves() / EdgeMail::kRun + 1, 0)),
      latest_loss_(filled(job.team, graph.vertices, kNone)),
      owners_(job.team.size()),
      spent_(job.team, job.team.size()),
      struck_(job.team, job.team.size(), 16 + 4),
      chargers_(job.team),
      alive_(graph.edges) {
  for_each_row(job.team, graph, graph.vertices, [&](u32 u, unsigned) {
    for (u32 e = graph.offsets[u], edge = rows_.first_half(u); e < graph.offsets[u + 1]; ++e) {
      // Of the two ends, the one of lesser degree tends to lose its edges first.
      rows_.counter(edge) = -1, rows_.counter(rows_.twin(edge)) = 1;
      split(edge++, support[e] < kRemoved ? support[e] : 0);
    }
  });
}

// Shares out the distance to the level, in sixteenths. What ran out last is likely to run out next,
// and gets the most. Equal counters have most likely lost nothing. The reserve needs none once the
// level has stopped rising.
inline void DenseRounds::split(u32 edge, u32 support) {
  i16 &own = rows_.counter(edge), &other = rows_.counter(rows_.twin(edge));
  const u32 distance = support - std::min(support, level_ + 1);
  const u32 base = own == other ? 1 : 4;
  const u32 own_share = level_ == last_ ? 8 : own < 0 ? 7 : base;
  const u32 other_share = level_ == last_ ? 8 : other < 0 ? 7 : base;
  own = static_cast<i16>(distance * own_share / 16);
  other = static_cast<i16>(distance * other_share / 16);
  reserves_[edge] = static_cast<u16>(support - own - other);
}

void DenseRounds::settle(unsigned owner, const u32* edges, size_t count) {
  constexpr size_t kAhead = 16;
  for (size_t i = 0; i < count; ++i) {
    const u32 far = edges[std::min(i + 2 * kAhead, count - 1)];
    prefetch(rows_.twins() + far);
    prefetch_to_write(&reserves_[far]);
    prefetch_to_write(&rows_.counter(far));
    prefetch_to_write(&rows_.counter(rows_.twin(edges[std::min(i + kAhead, count - 1)])));
    const u32 edge = edges[i], twin = rows_.twin(edge);
    if (reserves_[edge] >= kOut) continue;
    const u32 support = reserves_[edge] + rows_.counter(edge) + rows_.counter(twin);
    if (support > level_) {
      split(edge, support);
      u16& least = least_in_run_[edge / EdgeMail::kRun];
      if (reserves_[edge] < least) least = reserves_[edge];
      continue;
    }
    reserves_[edge] = static_cast<u16>(kOut + level_);
    rows_.counter(edge) = rows_.counter(twin) = BitRows::kEndless;
    const u32 u = rows_.neighbour(twin), v = rows_.neighbour(edge);
    const u32 ends[] = {u << 16 | v, v << 16 | u};
    struck_.post(owner, ends, 2);
    ++owners_[owner].removed;
  }
}

// Settles the edges whose reserves the level has reached.
void DenseRounds::scan(unsigned owner) {
  const u16 level = static_cast<u16>(level_);
  u32 due[4 * EdgeMail::kRun + kSpareWords], count = 0, least_of_all = kOut;
  spent_.for_each_run(owner, rows_.halves(), [&](u32 begin, u32 end) {
    u16& least = least_in_run_[begin / EdgeMail::kRun];
    if (least <= level) {
      count += job_.simd.words.find_due(&reserves_[begin], end - begin, level, begin, due + count,
                                        least);
      if (count >= 3 * EdgeMail::kRun) settle(owner, due, std::exchange(count, 0));
      least_of_all = level;
    }
    least_of_all = std::min<u32>(least_of_all, least);
  });
  settle(owner, due, count);
  owners_[owner].least = least_of_all;
}

void DenseRounds::strike(unsigned index) {
  Owner& owner = owners_[index];
  for (const Loss& loss : owner.losses) rows_.forget(loss.ends >> 16, loss.ends & 0xffff);
  for (const u32 u : owner.rows) latest_loss_[u] = kNone;
  owner.losses.clear(), owner.rows.clear();
  struck_.collect(index, [&](const u32* ends, size_t count) {
    for (size_t i = 0; i < count; ++i) {
      const u32 u = ends[i] >> 16, loss = static_cast<u32>(owner.losses.size());
      rows_.strike(u, ends[i] & 0xffff);
      if (latest_loss_[u] == kNone) owner.rows.push_back(u);
      owner.losses.push_back({ends[i], std::exchange(latest_loss_[u], loss)});
    }
  });
}

void DenseRounds::charge(const Owner& owner, u32 u, unsigned worker) {
  auto& [scratch, lost] = chargers_[worker];
  lost.clear();
  for (u32 i = latest_loss_[u]; i != kNone; i = owner.losses[i].earlier) {
    lost.push_back(owner.losses[i].ends & 0xffff);
  }
  const u32 count = rows_.charge(u, lost.data(), static_cast<u32>(lost.size()), scratch);
  u32* spent = scratch.spent.data();
  for (u32 i = 0; i < count; ++i) spent[i] = std::max(spent[i], rows_.twin(spent[i]));
  spent_.post(worker, spent, count);
}

template <class Step>
void DenseRounds::for_each_owner(u64 workers, Step step) {
  job_.team.run_on(workers, owners_.size(),
                   [&](size_t owner, unsigned) { step(static_cast<unsigned>(owner)); });
}

void DenseRounds::open_level(u32 level) {
  level_ = level;
  for_each_owner(workers_for(graph_.edges / Team::kGrain + 1),
                 [&](unsigned owner) { scan(owner); });
  tally();
}

void DenseRounds::run_round() {
  const u64 workers = workers_for(going_ / kEdgesWorthAThread);
  struck_.deliver();
  for_each_owner(workers, [&](unsigned owner) { strike(owner); });
  // Each owner's rows make as many tasks, so a thread starts on those that are in its cache.
  const size_t parts = std::min<size_t>(4 + going_ / 1024, 1024);
  const auto charge_part = [&](size_t task, unsigned worker) {
    const Owner& owner = owners_[task / parts];
    const size_t size = owner.rows.size(), part = task % parts;
    for (size_t i = size * part / parts; i < size * (part + 1) / parts; ++i) {
      if (i + 1 < size) {
        const u32 next = owner.rows[i + 1];
        rows_.anticipate(next, owner.losses[latest_loss_[next]].ends & 0xffff);
      }
      charge(owner, owner.rows[i], worker);
    }
  };
  job_.team.run_on(workers, parts * owners_.size(), charge_part);
  spent_.deliver();
  for_each_owner(workers, [&](unsigned owner) {
    spent_.collect(owner, [&](const u32* edges, size_t count) { settle(owner, edges, count); });
  });
  tally();
}

void DenseRounds::tally() {
  going_ = 0;
  for (Owner& owner : owners_) going_ += std::exchange(owner.removed, 0);
  alive_ -= going_;
}

u32 DenseRounds::least_reserve() const {
  u32 least = kOut;
  for (const Owner& owner : owners_) least = std::min(least, owner.least);
  return least;
}

void DenseRounds::mark_removed(u32* support) const {
  for_each_row(job_.team, graph_, graph_.vertices, [&](u32 u, unsigned) {
    const u16* reserve = &reserves_[rows_.first_half(u)];
    for (u32 e = graph_.offsets[u], end = graph_.offsets[u + 1]; e < end; ++e, ++reserve) {
      if (support[e] < kRemoved && *reserve >= kOut) support[e] = kRemoved + *reserve - kOut;
    }
  });
}

}  // namespace

bool peel_dense(const Job& job, const Oriented& graph, u32* support, u32& level, u32 last) {
  DenseRounds rounds(job, graph, support, level, last);
  job.timings.end_phase("bit rows");
  const auto worth_a_stage = [&] {
    return 3 * rounds.alive() < graph.edges &&
           (rounds.alive() > Team::kGrain || job.strategy != Strategy::kAuto);
  };
  bool done = true;
  while (done && level <= last && rounds.alive() > 0) {
    for (rounds.open_level(level); rounds.going() > 0 && rounds.alive() > 0; rounds.run_round()) {
      job.advance(job.edges - rounds.alive());
      if (worth_a_stage()) {
        done = false;
        break;
      }
    }
    if (done)
      job.timings.end_level(std::exchange(level, std::max(level + 1, rounds.least_reserve())));
  }
  rounds.mark_removed(support);
  return done;
}

}  // namespace gbtruss
