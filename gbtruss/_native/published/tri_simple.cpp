// sum(L*L .* L) by Gustavson's method, on one thread.
#include "published/methods.hpp"

namespace gbtruss::published {

u64 tri_simple(const Job& job, const Pattern& L) {
  std::vector<u8> mark(L.vertices);
  u64 triangles = 0;
  for (u32 j = 0; j < L.vertices; ++j) {
    for (const u32 i : L.row(j)) mark[i] = 1;
    for (const u32 k : L.row(j)) {
      for (const u32 i : L.row(k)) triangles += mark[i];
    }
    for (const u32 i : L.row(j)) mark[i] = 0;
    if (j % 32 == 0) job.team.poll();
  }
  return triangles;
}

}  // namespace gbtruss::published
