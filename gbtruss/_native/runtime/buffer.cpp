#include "runtime/buffer.hpp"

#include <algorithm>
#include <new>

#if defined(__linux__) && !defined(GBTRUSS_SANITIZE)
#include <sys/mman.h>
#define GBTRUSS_HUGE_PAGES
#endif

namespace gbtruss {
namespace {

constexpr std::align_val_t kCacheLine{64};

#ifdef GBTRUSS_HUGE_PAGES
// Faulting in small pages costs as much as a whole pass over the graph, and does not scale.
constexpr size_t kWorthHugePages = kHugePage / 4;
constexpr size_t kPiece = 64 << 10;  // a multiple of any small page

thread_local Arena* current_arena = nullptr;

size_t round_up(size_t bytes, size_t unit) { return (bytes + unit - 1) & ~(unit - 1); }

// A large buffer takes whole huge pages. To trim the last one, map_alone would have to fault it in.
size_t mapped_size(size_t bytes) {
  return round_up(bytes, bytes < 16 * kHugePage ? kPiece : kHugePage);
}

// Null if the system refuses. `length` is whole huge pages.
char* map_aligned(size_t length) {
  void* mapped =
      mmap(nullptr, length + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const size_t skipped = round_up(address, kHugePage) - address;
  char* start = static_cast<char*>(mapped) + skipped;
  if (skipped) munmap(mapped, skipped);
  munmap(start + length, kHugePage - skipped);
  madvise(start, length, MADV_HUGEPAGE);
  return start;
}

void* map_alone(size_t needed) {
  if (needed < kWorthHugePages) {
    void* mapped =
        mmap(nullptr, needed, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return mapped == MAP_FAILED ? nullptr : mapped;
  }
  const size_t length = round_up(needed, kHugePage);
  char* start = map_aligned(length);
  if (start && length > needed) {
    // Taking the last page whole and giving back what is not needed beats faulting in small ones.
    *static_cast<volatile char*>(start + needed) = 0;
    munmap(start + needed, length - needed);
  }
  return start;
}
#endif

}  // namespace

#ifdef GBTRUSS_HUGE_PAGES

Arena::Arena(size_t bytes) : outer_(current_arena) {
  gaps_.reserve(1024);  // so that freeing never allocates
  bytes &= ~(kHugePage - 1);
  if (char* start = bytes ? map_aligned(bytes) : nullptr) gaps_.push_back({start, start + bytes});
  current_arena = this;
}

Arena::~Arena() { current_arena = outer_, release(); }

void Arena::release() {
  for (const Gap& gap : gaps_) munmap(gap.begin, gap.end - gap.begin);
  gaps_.clear();
}

void* Arena::take(size_t bytes) {
  for (auto gap = gaps_.begin(); gap != gaps_.end(); ++gap) {
    if (static_cast<size_t>(gap->end - gap->begin) < bytes) continue;
    char* taken = std::exchange(gap->begin, gap->begin + bytes);
    if (gap->begin == gap->end) gaps_.erase(gap);
    return taken;
  }
  release();
  return nullptr;
}

bool Arena::take_back(char* begin, size_t bytes) {
  if (gaps_.size() == gaps_.capacity()) return false;
  auto gap =
      std::find_if(gaps_.begin(), gaps_.end(), [=](Gap other) { return other.begin > begin; });
  gap = gaps_.insert(gap, {begin, begin + bytes});
  if (gap + 1 != gaps_.end() && gap[1].begin == gap->end)
    gap->end = gap[1].end, gaps_.erase(gap + 1);
  if (gap != gaps_.begin() && gap[-1].end == gap->begin) gap[-1].end = gap->end, gaps_.erase(gap);
  return true;
}

#else

Arena::Arena(size_t) {}
Arena::~Arena() {}

#endif

void* allocate(size_t bytes) {
#ifdef GBTRUSS_HUGE_PAGES
  if (bytes >= 2 * kPiece) {
    bytes = mapped_size(bytes);
    void* memory = current_arena ? current_arena->take(bytes) : nullptr;
    if (!memory && !(memory = map_alone(bytes))) throw std::bad_alloc();
    return memory;
  }
#endif
  return ::operator new(bytes, kCacheLine);
}

void deallocate(void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef GBTRUSS_HUGE_PAGES
  if (bytes >= 2 * kPiece) {
    bytes = mapped_size(bytes);
    if (!current_arena || !current_arena->take_back(static_cast<char*>(memory), bytes))
      munmap(memory, bytes);
    return;
  }
#endif
  ::operator delete(memory, kCacheLine);
}

}  // namespace gbtruss
