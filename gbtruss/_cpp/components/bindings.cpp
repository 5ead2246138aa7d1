// gbtruss._components. Its stub, _components.pyi, describes each function.
#include "bindings/python.hpp"
#include "components/components.hpp"

namespace gbtruss {
namespace {

template <class T>
const T* sized(const Input<T>& array, size_t size) {
  if (array.size() != size) throw nb::value_error("an array does not match the graph");
  return array.data();
}

void bind(nb::module_& module) {
  module.def("vertex_trussness", [](nb::handle pattern, Input<i64> trussness) {
    const Pattern graph = pattern_of(pattern);
    const i64* values = sized(trussness, graph.edges);
    return to_numpy(
        with_team(1, [&](Team& team) { return vertex_trussness(team, graph, values); }));
  });
}

}  // namespace
}  // namespace gbtruss

NB_MODULE(_components, module) { gbtruss::bind(module); }
