// gbtruss._native.projection. Its stub, projection.pyi, describes the function.
#include "bindings/python.hpp"
#include "projection/project.hpp"

namespace gbtruss {

void define_projection(nb::module_ module) {
  module.def(
      "project",
      [](nb::handle pattern, u32 groups, u32 min_shared, u32 max_group, u64 most_edges,
         unsigned threads) -> nb::object {
        const Pattern two_mode = pattern_of(pattern);
        if (groups > two_mode.vertices || two_mode.offsets[groups] != two_mode.edges ||
            !min_shared) {
          throw nb::value_error("groups must come before members, and min_shared must be positive");
        }
        const ProjectionRules rules{min_shared, max_group, std::min<u64>(most_edges, kMaxEdges)};
        Projected found =
            with_team(threads, [&](Team& team) { return project(team, two_mode, groups, rules); });
        if (!found.pattern) return nb::make_tuple(found.edges, nb::none());
        return nb::make_tuple(found.edges, to_python(std::move(*found.pattern)));
      });
}

}  // namespace gbtruss
