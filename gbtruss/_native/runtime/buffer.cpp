#include "runtime/buffer.hpp"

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
constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kWorthHugePages = kHugePage / 4;
constexpr size_t kPiece = 64 << 10;  // a multiple of any small page

size_t whole_pages(size_t bytes) { return (bytes + kHugePage - 1) & ~(kHugePage - 1); }

void* map_aligned(size_t bytes) {
  const size_t length = whole_pages(bytes);
  void* mapped =
      mmap(nullptr, length + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const size_t skipped = whole_pages(address) - address;
  char* start = static_cast<char*>(mapped) + skipped;
  if (skipped) munmap(mapped, skipped);
  munmap(start + length, kHugePage - skipped);
  madvise(start, length, MADV_HUGEPAGE);
  // Taking the last page whole and giving back what is not needed beats faulting in small ones.
  if (const size_t needed = (bytes + kPiece - 1) & ~(kPiece - 1);
      length - needed > kHugePage / 16) {
    *static_cast<volatile char*>(start + needed) = 0;
    madvise(start + needed, length - needed, MADV_DONTNEED);
  }
  return start;
}
#endif

}  // namespace

void* allocate(size_t bytes) {
#ifdef GBTRUSS_HUGE_PAGES
  if (bytes >= kWorthHugePages) return map_aligned(bytes);
#endif
  return ::operator new(bytes, kCacheLine);
}

void deallocate(void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef GBTRUSS_HUGE_PAGES
  if (bytes >= kWorthHugePages) {
    munmap(memory, whole_pages(bytes));
    return;
  }
#endif
  ::operator delete(memory, kCacheLine);
}

}  // namespace gbtruss
