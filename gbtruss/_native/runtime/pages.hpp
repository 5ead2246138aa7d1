// Taking fresh pages from the system on all threads.
#pragma once

#include <array>

#include "runtime/team.hpp"

namespace gbtruss {

// For new arrays that will be written at random, where threads would fault in one page together.
// All of them take one parallel step, with a huge page a task.
template <class... Ts>
void fault_in(Team& team, Buffer<Ts>&... buffers) {
  constexpr size_t kSmallPage = 4 << 10;
  const std::array starts{reinterpret_cast<volatile char*>(buffers.data())...};
  const std::array sizes{buffers.size() * sizeof(Ts)...};
  const auto pages = [](size_t bytes) { return (bytes + kHugePage - 1) / kHugePage; };
  const auto touch = [&](size_t page, unsigned) {
    size_t i = 0;
    for (; page >= pages(sizes[i]); ++i) page -= pages(sizes[i]);
    const size_t end = std::min(sizes[i], (page + 1) * kHugePage);
    for (size_t at = page * kHugePage; at < end; at += kSmallPage) starts[i][at] = 0;
  };
  const bool parallel = ((buffers.size() * sizeof(Ts)) + ...) > kHugePage;
  team.run((pages(buffers.size() * sizeof(Ts)) + ...), touch, parallel);
}

// A few threads seldom meet on a page, and gain from finding it in the cache as it is cleared.
template <class T>
Buffer<T> to_scatter_into(Team& team, size_t size) {
  Buffer<T> buffer(size);
  if (team.size() > 4) fault_in(team, buffer);
  return buffer;
}

}  // namespace gbtruss
