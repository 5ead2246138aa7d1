// The highest k at which a triangle-connected community holds some given vertices.
//
// A triangle joins its edges up to the least trussness of the three. One walk over the triangles
// records that for all k, and a bisection then needs only the edges at the given vertices.
#include "components/around.hpp"
#include "components/merge_forest.hpp"
#include "graph/oriented.hpp"

namespace gbtruss {
namespace {

MergeForest join_triangles(Team& team, const Simd& simd, const Pattern& pattern,
                           const i64* trussness, u32 highest) {
  Oriented graph = orient_rows(team, simd, pattern, {true});
  Buffer<u32> levels(graph.edges);
  team.for_each(graph.edges, [&](size_t e) {
    levels[e] = static_cast<u32>(std::min<i64>(trussness[graph.old_edge[e]], highest));
  });
  MergeForest forest(team, pattern.edges);
  for_each_fan(team, simd, graph, [&](const Fan& fan) {
    const u32 uv = graph.old_edge[fan.uv];
    for (u32 i = 0; i < fan.size; ++i) {
      const u32 level = std::min({levels[fan.uv], levels[fan.uw(i)], levels[fan.vw(i)]});
      forest.unite(uv, graph.old_edge[fan.uw(i)], level);
      forest.unite(uv, graph.old_edge[fan.vw(i)], level);
    }
  });
  return forest;
}

}  // namespace

std::pair<u32, Communities> tightest_by_triangles(Team& team, const Simd& simd,
                                                  const Pattern& graph, const i64* trussness,
                                                  u32 highest, const std::vector<u32>& vertices) {
  MergeForest forest = join_triangles(team, simd, graph, trussness, highest);
  const auto label_at = [&](u32 k) {
    return [&, k](u32 e) { return trussness[e] >= k ? forest.find(e, k) : kNone; };
  };
  const Around around(team, graph, vertices);
  u32 k = 2;
  while (k < highest) {
    const u32 trial = (k + highest + 1) / 2;
    if (around.shared_labels(label_at(trial)).empty()) {
      highest = trial - 1;
    } else {
      k = trial;
    }
  }
  Buffer<u32> labels(graph.edges);
  team.for_each(graph.edges, [&](size_t e) { labels[e] = label_at(k)(static_cast<u32>(e)); });
  around.keep_shared(team, labels);
  return {k, gather(team, graph, nullptr, std::move(labels))};
}

}  // namespace gbtruss
