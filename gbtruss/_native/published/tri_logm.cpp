// As tri_mark, but where the mask is far sparser than column k, its entries are sought in that
// column by binary search.
#include "published/columns.hpp"
#include "published/methods.hpp"

namespace gbtruss::published {

u64 tri_logm(const Job& job, const Pattern& L) {
  constexpr size_t kFarSparser = 32;
  return sum_over_columns<u8>(job.team, L, L.vertices, [&](u32 j, u8* mark) {
    const Ids mask = L.row(j);
    u64 triangles = 0;
    for (const u32 i : mask) mark[i] = 1;
    for (const u32 k : mask) {
      const Ids column = L.row(k);
      if (kFarSparser * mask.size() < column.size()) {
        for (const u32 i : mask) triangles += std::binary_search(column.begin(), column.end(), i);
      } else {
        for (const u32 i : column) triangles += mark[i];
      }
    }
    for (const u32 i : mask) mark[i] = 0;
    return triangles;
  });
}

}  // namespace gbtruss::published
