// As tri_mark, with the mask in n bits a thread.
#include "published/columns.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {

u64 tri_bit(const Job& job, const Pattern& L) {
  return sum_over_columns<u64>(job.team, L, L.vertices / 64 + 1, [&](u32 j, u64* bits) {
    const Ids mask = L.row(j);
    u64 triangles = 0;
    for (const u32 i : mask) bits[i / 64] |= u64{1} << i % 64;
    for (const u32 k : mask) {
      for (const u32 i : L.row(k)) {
        if (i > mask.back()) break;
        triangles += bits[i / 64] >> i % 64 & 1;
      }
    }
    for (const u32 i : mask) bits[i / 64] = 0;
    return triangles;
  });
}

}  // namespace gbtruss::published
