// C<L> = U'*L: for each entry (i, j) of L, the dot product of U(:, i) and L(:, j).
#include "published/columns.hpp"
#include "published/methods.hpp"
#include "runtime/group.hpp"

namespace gbtruss::published {

u64 tri_dot(const Job& job, const Pattern& L) {
  const auto U =
      group_by<u32>(job.team, L.edges, L.vertices, [&](size_t begin, size_t end, auto emit) {
        L.for_each_edge(begin, end, [&](u32 j, u32 i, u32) { emit(i, j); });
      });
  return sum_over_columns<u8>(job.team, L, 0, [&](u32 j, u8*) {
    u64 triangles = 0;
    for (const u32& i : L.row(j)) {
      // Only j < k < i can be in both columns.
      const u32* u_end = &U.values[U.offsets[i + 1]];
      const u32* u = std::upper_bound(&U.values[U.offsets[i]], u_end, j);
      for (const u32* l = L.row(j).begin(); u < u_end && l < &i;) {
        const u32 x = *u, y = *l;
        triangles += x == y;
        u += x <= y;
        l += y <= x;
      }
    }
    return triangles;
  });
}

}  // namespace gbtruss::published
