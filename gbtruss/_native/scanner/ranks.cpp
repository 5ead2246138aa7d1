// Keys that lie close together index a table. Scattered keys go through hash tables.
#include "scanner/ranks.hpp"

#include <limits>
#include <stdexcept>

#include "graph/pattern.hpp"
#include "runtime/group.hpp"
#include "scanner/names.hpp"

namespace gbtruss {
namespace {

struct Run {
  const i64 *begin, *end;
  size_t first_row;
};

struct Runs {
  std::vector<Run> runs;
  std::vector<size_t> first_runs{0};  // of each block
  size_t width, rows = 0;
  const Spent& spent;

  Runs(const std::vector<Keys>& blocks, size_t row_width, const Spent& tell)
      : width(row_width), spent(tell) {
    const size_t grain = Team::kGrain * width;
    for (const Keys& block : blocks) {
      if (block.size % width) throw std::invalid_argument("a block must hold whole rows");
      for (size_t i = 0; i < block.size; i += grain) {
        const size_t size = std::min(grain, block.size - i);
        runs.push_back({block.data + i, block.data + i + size, rows});
        rows += size / width;
      }
      first_runs.push_back(runs.size());
    }
  }

  template <class Rank>
  Buffer<u32> map(Team& team, Rank rank) const {
    Buffer<u32> ranks(rows * width);
    for (size_t block = 0; block + 1 < first_runs.size(); spent(block++)) {
      team.run(first_runs[block + 1] - first_runs[block], [&](size_t r, unsigned) {
        const auto [keys, end, first_row] = runs[first_runs[block] + r];
        const size_t size = end - keys, step = width;
        for (size_t column = 0; column < step; ++column) {
          u32* out = &ranks[column * rows + first_row];
          for (size_t i = column; i < size; i += step) *out++ = rank(keys[i]);
        }
      });
    }
    return ranks;
  }
};

void check_count(size_t distinct) {
  if (distinct > kMaxVertices) throw std::length_error("there are too many distinct labels");
}

Ranked rank_close_keys(Team& team, const Runs& input, i64 low, size_t span) {
  // Bytes, so that the table stays in cache; and read first, so that threads share its lines.
  std::vector<std::atomic<u8>> seen(span);
  team.run(input.runs.size(), [&, flags = seen.data()](size_t r, unsigned) {
    std::for_each(input.runs[r].begin, input.runs[r].end, [flags, low](i64 key) {
      auto& flag = flags[key - low];
      if (!flag.load(std::memory_order_relaxed)) flag.store(1, std::memory_order_relaxed);
    });
  });
  Buffer<u32> ranks(span + 1);
  team.for_each(span, [&](size_t i) { ranks[i] = seen[i].load(std::memory_order_relaxed); });
  Buffer<i64> distinct(prefix_sum(team, ranks.data(), span));
  team.for_each(span, [&](size_t i) {
    if (ranks[i] != ranks[i + 1]) distinct[ranks[i]] = low + i64(i);
  });
  const u32* table = ranks.data();
  return {std::move(distinct), input.map(team, [table, low](i64 key) { return table[key - low]; })};
}

class alignas(64) KeyTable {
 public:
  struct Slot {
    i64 key;
    u32 rank;
    bool used;
  };

  Slot& find(i64 key, u64 hash) {
    const size_t mask = slots.size() - 1;
    size_t i = hash & mask;
    while (slots[i].used && slots[i].key != key) i = (i + 1) & mask;
    return slots[i];
  }

  template <class Hash>
  void insert(i64 key, Hash hash) {
    Slot& slot = find(key, hash(key));
    if (slot.used) return;
    slot = {key, 0, true};
    if (2 * ++size <= slots.size()) return;
    for (const Slot& old : std::exchange(slots, std::vector<Slot>(2 * slots.size()))) {
      if (old.used) find(old.key, hash(old.key)) = old;
    }
  }

  std::vector<Slot> slots = std::vector<Slot>(16);
  size_t size = 0;
};

Ranked rank_scattered_keys(Team& team, const Runs& input, u64 seed) {
  constexpr size_t kShards = 64, kRunsAtOnce = 64;
  const auto hash = [seed](i64 key) { return scramble(u64(key) + seed); };
  const auto shard_of = [&](i64 key) { return hash(key) >> 58; };
  std::vector<KeyTable> tables(kShards);
  std::vector<std::vector<i64>> dealt(kRunsAtOnce * kShards);
  for (size_t first = 0; first < input.runs.size(); first += kRunsAtOnce) {
    const size_t runs = std::min(kRunsAtOnce, input.runs.size() - first);
    team.run(runs, [&](size_t r, unsigned) {
      std::for_each(input.runs[first + r].begin, input.runs[first + r].end,
                    [&](i64 key) { dealt[r * kShards + shard_of(key)].push_back(key); });
    });
    const auto insert_shard = [&](size_t shard, unsigned) {
      for (size_t r = 0; r < runs; ++r) {
        for (const i64 key : dealt[r * kShards + shard]) tables[shard].insert(key, hash);
        dealt[r * kShards + shard].clear();
      }
    };
    team.run(kShards, insert_shard, input.rows > Team::kGrain);
  }
  std::vector<size_t> starts(kShards + 1, 0);
  for (size_t shard = 0; shard < kShards; ++shard)
    starts[shard + 1] = starts[shard] + tables[shard].size;
  const size_t count = starts.back();
  check_count(count);
  Buffer<i64> distinct(count);
  const auto list_shard = [&](size_t shard, unsigned) {
    i64* next = &distinct[starts[shard]];
    for (const KeyTable::Slot& slot : tables[shard].slots) {
      if (slot.used) *next++ = slot.key;
    }
  };
  team.run(kShards, list_shard, count > Team::kGrain);
  sort_all(team, distinct.data(), count);
  const auto rank = [&](i64 key) -> u32& {
    return tables[shard_of(key)].find(key, hash(key)).rank;
  };
  team.for_each(count, [&](size_t i) { rank(distinct[i]) = static_cast<u32>(i); });
  return {std::move(distinct), input.map(team, rank)};
}

}  // namespace

Ranked rank_keys(Team& team, const std::vector<Keys>& blocks, size_t width, u64 seed,
                 const Spent& spent) {
  if (width == 0) throw std::invalid_argument("a row must hold a key");
  const Runs input(blocks, width, spent);
  if (input.rows == 0) return {Buffer<i64>(0), Buffer<u32>(0)};
  std::vector<i64> extremes(2 * input.runs.size());
  team.run(input.runs.size(), [&](size_t r, unsigned) {
    i64 low = *input.runs[r].begin, high = low;
    std::for_each(input.runs[r].begin, input.runs[r].end, [&](i64 key) {
      low = std::min(low, key);
      high = std::max(high, key);
    });
    extremes[2 * r] = low;
    extremes[2 * r + 1] = high;
  });
  const auto [low, high] = std::minmax_element(extremes.begin(), extremes.end());
  const u64 distance = u64(*high) - u64(*low);
  if (distance < std::min<u64>(2 * input.rows * width + 1024, kMaxVertices)) {
    return rank_close_keys(team, input, *low, distance + 1);
  }
  return rank_scattered_keys(team, input, seed);
}

}  // namespace gbtruss
