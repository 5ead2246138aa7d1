// Taking pages from the system, and giving them back, on all threads.
#pragma once

#include <array>

#include "runtime/team.hpp"

namespace gbtruss {

// Calls visit(begin, bytes) on pieces of the buffers, about a huge page each, in one parallel step.
template <class Visit, class... Ts>
void for_each_page(Team& team, Visit visit, Buffer<Ts>&... buffers) {
  const std::array<char*, sizeof...(Ts)> starts{reinterpret_cast<char*>(buffers.data())...};
  const std::array<size_t, sizeof...(Ts)> sizes{buffers.size() * sizeof(Ts)...};
  const auto pages = [](size_t bytes) { return (bytes + kHugePage - 1) / kHugePage; };
  const auto visit_page = [&](size_t page, unsigned) {
    size_t i = 0;
    for (; page >= pages(sizes[i]); ++i) page -= pages(sizes[i]);
    visit(starts[i] + page * kHugePage, std::min(kHugePage, sizes[i] - page * kHugePage));
  };
  team.run((pages(buffers.size() * sizeof(Ts)) + ...), visit_page,
           ((buffers.size() * sizeof(Ts)) + ...) > kHugePage);
}

// For new arrays that will be written at random, where threads would fault in one page together.
template <class... Ts>
void fault_in(Team& team, Buffer<Ts>&... buffers) {
  constexpr size_t kSmallPage = 4 << 10;
  const auto touch = [](volatile char* begin, size_t bytes) {
    for (size_t at = 0; at < bytes; at += kSmallPage) begin[at] = 0;
  };
  for_each_page(team, touch, buffers...);
}

// A few threads seldom meet on a page, and gain from finding it in the cache as it is cleared.
template <class T>
Buffer<T> to_scatter_into(Team& team, size_t size) {
  Buffer<T> buffer(size);
  if (team.size() > 4) fault_in(team, buffer);
  return buffer;
}

}  // namespace gbtruss
