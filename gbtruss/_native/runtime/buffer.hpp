// Large arrays that are not initialised, so that the threads that fill them also fault them in.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

namespace gbtruss {

using std::size_t;
using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;

constexpr size_t kHugePage = size_t{2} << 20;

// Huge pages where the system has them. Throws std::bad_alloc.
void* allocate(size_t bytes);
void deallocate(void* memory, size_t bytes) noexcept;

// While one exists, the pages that one of its thread's buffers leaves serve the next, since the
// system clears every page that it hands out. It starts with `bytes` of fresh ones. It gives back
// all that is idle before it takes more, so beyond those it does not raise the peak of memory. A
// buffer may outlive the arena, and then keeps just its own pages.
class Arena {
 public:
  explicit Arena(size_t bytes);
  Arena(const Arena&) = delete;
  ~Arena();

  void* take(size_t bytes);
  bool take_back(char* begin, size_t bytes);

 private:
  struct Gap {
    char *begin, *end;
  };
  void release();

  Arena* outer_ = nullptr;
  std::vector<Gap> gaps_;  // in order
};

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  asm volatile("");  // or GCC takes a function that only prefetches for one that does nothing
#endif
}

// Also takes the line from any other core that has it.
inline void prefetch_to_write([[maybe_unused]] const void* address) {
#if defined(__GNUC__) && defined(__x86_64__)
  asm volatile("prefetchw (%0)" : : "r"(address));  // the builtin would need an -m flag
#else
  prefetch(address);
#endif
}

template <class T>
class Buffer {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(size_t size) : data_(static_cast<T*>(allocate(bytes(size)))), size_(size) {}
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer() {
    if (data_) deallocate(data_, bytes(size_));
  }

  size_t size() const { return size_; }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }

 private:
  // One spare vector at the end lets a kernel load or store whole registers.
  static size_t bytes(size_t size) { return size * sizeof(T) + 64; }

  T* data_ = nullptr;
  size_t size_ = 0;
};

// Cleared by the calling thread, for its own use.
template <class T>
Buffer<T> zeroed(size_t size) {
  Buffer<T> buffer(size);
  std::fill_n(buffer.data(), size, T{0});
  return buffer;
}

}  // namespace gbtruss
