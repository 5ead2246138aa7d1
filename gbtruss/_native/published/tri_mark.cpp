// C<L> = L*L a column at a time, with the mask scattered into n bytes a thread.
#include "published/columns.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {

u64 tri_mark(const Job& job, const Pattern& L) {
  return sum_over_columns<u8>(job.team, L, L.vertices, [&](u32 j, u8* mark) {
    const Ids mask = L.row(j);
    u64 triangles = 0;
    for (const u32 i : mask) mark[i] = 1;
    for (const u32 k : mask) {
      for (const u32 i : L.row(k)) {
        if (i > mask.back()) break;
        triangles += mark[i];
      }
    }
    for (const u32 i : mask) mark[i] = 0;
    return triangles;
  });
}

}  // namespace gbtruss::published
