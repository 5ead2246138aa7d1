// Taking fresh pages from the system on all threads.
#pragma once

#include "runtime/team.hpp"

namespace gbtruss {

// For a new array that will be written at random, where threads would fault in one page together.
template <class T>
void fault_in(Team& team, Buffer<T>& buffer) {
  constexpr size_t kSmallPage = 4 << 10;
  team.for_ranges(buffer.size() * sizeof(T), kHugePage, [&](size_t at, size_t end, unsigned) {
    for (; at < end; at += kSmallPage) reinterpret_cast<volatile char*>(buffer.data())[at] = 0;
  });
}

// A few threads seldom meet on a page, and gain from finding it in the cache as it is cleared.
template <class T>
Buffer<T> to_scatter_into(Team& team, size_t size) {
  Buffer<T> buffer(size);
  if (team.size() > 4) fault_in(team, buffer);
  return buffer;
}

}  // namespace gbtruss
