// A triangle k < j < i is an entry (i, j) of left, (j, k) of right and (i, k) of mask. As in
// graph/oriented.hpp it is found from j: mark row j of right, and scan the mask's row i for each
// entry (i, j). That probes far less than scanning row j, the order in which L * L is written.
#include "blocks/block.hpp"
#include "graph/oriented.hpp"
#include "runtime/bits.hpp"

namespace gbtruss::blocks {
namespace {

constexpr size_t kEntriesATask = 2048;
constexpr size_t kAhead = 8;

struct Scratch {
  Buffer<u16> slots;  // 1 + the place in the marked row, or 0
  Buffer<u32> where, found, on_marked;

  void prepare(size_t width) {
    if (slots.data()) return;
    slots = Buffer<u16>(width);
    std::fill_n(slots.data(), width, u16{0});
    const size_t longest = std::min(width, kMaxRow);
    where = Buffer<u32>(longest);
    found = Buffer<u32>(longest);
    on_marked = Buffer<u32>(longest + 1);
  }
};

struct Add {
  void operator()(u32& total, u32 amount) const { total += amount; }
};

struct AddAtomically {
  void operator()(u32& total, u32 amount) const {
    shared(total).fetch_add(amount, std::memory_order_relaxed);
  }
};

// The triangles through one marked row, for the entries [first, last) of the left's column.
struct Middle {
  const Product& product;
  const Simd& simd;
  Scratch& scratch;
  const Pair *first, *last, *end_of_all;
  u32 last_marked;

  // Calls visit(entry, start, size) with the part of the mask's row that may hold a marked k.
  // That returns its triangles.
  template <class Visit>
  Tally for_each_row(Visit visit) const {
    Tally tally;
    const u32* offsets = product.mask.offsets.data;
    const bool left_is_mask = offsets == product.left_offsets;
    for (const Pair* entry = first; entry < last; ++entry) {
      if (static_cast<size_t>(end_of_all - entry) > kAhead) {
        prefetch(product.mask.columns + offsets[row_of(entry[kAhead])]);
      }
      const u32 row = row_of(*entry), start = offsets[row];
      const u32 size = left_is_mask ? column_of(*entry)
                                    : count_below(product.mask.columns + start,
                                                  offsets[row + 1] - start, last_marked + 1);
      tally += {visit(*entry, start, size), size};
    }
    return tally;
  }

  Tally count() const {
    return for_each_row([&](Pair, u32 start, u32 size) {
      return simd.count_marked(product.mask.columns + start, size, scratch.slots.data());
    });
  }

  template <class Adder>
  Tally support(u32 marked_start, u32 marked_size, Adder add) const {
    u32 *where = scratch.where.data(), *found = scratch.found.data();
    u32* on_marked = scratch.on_marked.data();
    std::fill_n(on_marked, marked_size + 1, 0);
    const Tally tally = for_each_row([&](Pair entry, u32 start, u32 size) {
      const u32 hits =
          simd.find_marked(product.mask.columns + start, size, scratch.slots.data(), where, found);
      if (hits == 0) return hits;
      u32* on_mask = product.mask_support + start;
      for (u32 i = 0; i < hits; ++i) {
        add(on_mask[where[i]], 1);
        ++on_marked[found[i]];
      }
      add(product.left_support[product.left_offsets[row_of(entry)] + column_of(entry)], hits);
      return hits;
    });
    for (u32 i = 0; tally.triangles > 0 && i < marked_size; ++i) {
      if (on_marked[i + 1]) add(product.right_support[marked_start + i], on_marked[i + 1]);
    }
    return tally;
  }
};

}  // namespace

Tally multiply(Team& team, const Simd& simd, const Product& product) {
  const Span<u32> middles = product.middles;
  if (middles.size == 0) return {};
  const u32* column_offsets = product.left_column_offsets;
  const Pair* end_of_all = product.left_by_column + column_offsets[middles[middles.size - 1] + 1];
  // Tasks are ranges of the left's entries, so that threads share a hub's column.
  Buffer<u32> starts(middles.size + 1);
  team.for_each(middles.size, [&](size_t t) {
    starts[t] = column_offsets[middles[t] + 1] - column_offsets[middles[t]];
  });
  const u32 entries = prefix_sum(team, starts.data(), middles.size);

  PerWorker<Tally> tallies(team);
  PerWorker<Scratch> scratches(team);
  team.for_ranges(entries, kEntriesATask, [&](size_t begin, size_t end, unsigned worker) {
    Scratch& scratch = scratches[worker];
    scratch.prepare(product.width);
    size_t t = std::upper_bound(&starts[0], &starts[middles.size], begin) - &starts[1];
    for (size_t stop; begin < end; begin = stop, ++t) {
      stop = std::min<size_t>(end, starts[t + 1]);
      const u32 start = product.right.offsets[t], size = product.right.offsets[t + 1] - start;
      if (size == 0) continue;
      const u32* marked = product.right.columns + start;
      const Pair* first = product.left_by_column + column_offsets[middles[t]] + (begin - starts[t]);
      const Middle middle{product,         simd, scratch, first, first + (stop - begin), end_of_all,
                          marked[size - 1]};
      for (u32 i = 0; i < size; ++i) scratch.slots[marked[i]] = static_cast<u16>(i + 1);
      tallies[worker] += !product.left_support ? middle.count()
                         : team.size() == 1    ? middle.support(start, size, Add{})
                                               : middle.support(start, size, AddAtomically{});
      for (u32 i = 0; i < size; ++i) scratch.slots[marked[i]] = 0;
    }
  });
  return tallies.sum();
}

}  // namespace gbtruss::blocks
