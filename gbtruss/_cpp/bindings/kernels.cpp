// gbtruss._kernels. Its stub, _kernels.pyi, describes each function.
#include "bindings/python.hpp"

namespace gbtruss {
namespace {

nb::tuple arrays_of(OwnedPattern pattern) {
  return nb::make_tuple(to_numpy(std::move(pattern.offsets)), to_numpy(std::move(pattern.targets)),
                        to_numpy(std::move(pattern.degrees)));
}

void bind_graphs(nb::module_& module) {
  module.attr("MAX_VERTICES") = kMaxVertices;
  module.attr("MAX_EDGES") = kMaxEdges;
  module.def("clean", [](size_t vertices, Input<u32> sources, Input<u32> targets,
                         unsigned threads) {
    if (sources.size() != targets.size()) throw nb::value_error("one target a source is needed");
    Cleaned cleaned = with_team(threads, [&](Team& team) {
      return clean(team, vertices, sources.data(), targets.data(), sources.size());
    });
    return nb::make_tuple(arrays_of(std::move(cleaned.pattern)), cleaned.loops, cleaned.repeats);
  });
  module.def("subgraph", [](nb::handle pattern, Input<bool> keep, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    if (keep.size() != graph.edges) throw nb::value_error("one flag an edge is needed");
    Subgraph kept =
        with_team(threads, [&](Team& team) { return subgraph(team, graph, keep.data()); });
    return nb::make_tuple(arrays_of(std::move(kept.pattern)), to_numpy(std::move(kept.vertices)));
  });
}

}  // namespace
}  // namespace gbtruss

NB_MODULE(_kernels, module) { gbtruss::bind_graphs(module); }
