// gbtruss._native.components. Its stub, components.pyi, describes each function.
#include "bindings/python.hpp"
#include "components/components.hpp"
#include "graph/cores.hpp"

namespace gbtruss {
namespace {

nb::tuple arrays_of(Communities found) {
  const auto column = [&](u32 Span::* field) {
    Buffer<i64> values(found.spans.size());
    for (size_t i = 0; i < values.size(); ++i) values[i] = found.spans[i].*field;
    return to_numpy(std::move(values));
  };
  return nb::make_tuple(to_numpy(std::move(found.vertex_ids)), column(&Span::first_vertex),
                        column(&Span::vertices), to_numpy(std::move(found.edge_ids)),
                        column(&Span::first_edge), column(&Span::edges));
}

}  // namespace

void define_components(nb::module_ module) {
  module.def("values_on_pairs", [](nb::handle pattern, Input<i64> values, Input<u32> sources,
                                   Input<u32> targets, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    const i64* known = sized(values, graph.edges);
    const u32* others = sized(targets, sources.size());
    return to_numpy(with_team(threads, [&](Team& team) {
      return values_on_pairs(team, graph, known, sources.data(), others, sources.size());
    }));
  });
  module.def("core_numbers", [](nb::handle pattern, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    Buffer<i64> cores(graph.vertices);
    with_team(threads, [&](Team& team) {
      std::copy_n(peel_cores(team, graph).keys.begin(), graph.vertices, cores.data());
    });
    return to_numpy(std::move(cores));
  });
  module.def("communities", [](nb::handle pattern, Input<bool> keep, bool by_triangles,
                               Input<u32> around, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    const bool* flags = sized(keep, graph.edges);
    const std::vector<u32> wanted(around.data(), around.data() + around.size());
    const Simd& simd = choose_simd();
    return arrays_of(with_team(threads, [&](Team& team) {
      return communities(team, simd, graph, flags, by_triangles, wanted);
    }));
  });
  module.def("tightest_by_triangles", [](nb::handle pattern, Input<i64> trussness, u32 highest,
                                         Input<u32> around, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    const i64* values = sized(trussness, graph.edges);
    if (around.size() == 0) throw nb::value_error("a vertex is needed");
    const std::vector<u32> wanted(around.data(), around.data() + around.size());
    const Simd& simd = choose_simd();
    auto [k, found] = with_team(threads, [&](Team& team) {
      return tightest_by_triangles(team, simd, graph, values, highest, wanted);
    });
    return nb::make_tuple(arrays_of(std::move(found)), k);
  });
  module.def("truss_tree", [](nb::handle pattern, Input<i64> trussness, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    const i64* values = sized(trussness, graph.edges);
    TrussTree tree =
        with_team(threads, [&](Team& team) { return truss_tree(team, graph, values); });
    return nb::make_tuple(arrays_of(std::move(tree.nodes)), to_numpy(std::move(tree.k)),
                          to_numpy(std::move(tree.parent)));
  });
  module.def(
      "triangle_block", [](nb::handle pattern, Input<i64> names, u32 first_edge, unsigned threads) {
        const Pattern graph = pattern_of(pattern);
        const i64* values = sized(names, graph.vertices);
        TriangleBlock block = with_team(
            threads, [&](Team& team) { return triangle_block(team, graph, values, first_edge); });
        return nb::make_tuple(to_numpy(std::move(block.corners)), block.next_edge);
      });
}

}  // namespace gbtruss
