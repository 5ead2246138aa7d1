// gbtruss._native.blocks. Its stub, blocks.pyi, describes each function.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "bindings/python.hpp"
#include "blocks/block.hpp"
#include "blocks/deal.hpp"
#include "blocks/order.hpp"
#include "blocks/peeler.hpp"

namespace gbtruss::blocks {
namespace {

using Output = nb::ndarray<u32, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
Span<T> span(const Input<T>& array) {
  return {array.data(), array.size()};
}

// Views an array that `owner` keeps alive.
template <class T>
Span<T> field(nb::handle owner, const char* name) {
  return span(nb::cast<Input<T>>(owner.attr(name), false));
}

Rows rows_of(nb::handle rows) {
  return {field<u32>(rows, "offsets"), field<u32>(rows, "columns").data};
}

template <class T>
nb::tuple with_counts(Bins<T> bins) {
  std::vector<size_t> counts(bins.starts.size() - 1);
  for (size_t i = 0; i < counts.size(); ++i) counts[i] = bins.starts[i + 1] - bins.starts[i];
  return nb::make_tuple(to_numpy(std::move(bins.items)), counts);
}

template <class T>
nb::tuple deal_values(Input<u32> owners, u32 ranks, Input<T> values, unsigned threads) {
  if (owners.size() != values.size()) throw nb::value_error("one owner a value is needed");
  return with_counts(with_team(
      threads, [&](Team& team) { return deal(team, span(owners), ranks, values.data()); }));
}

void bind_order(nb::module_& module) {
  module.def("deal", deal_values<u32>, nb::arg(), nb::arg(), nb::arg().noconvert(), nb::arg());
  module.def("deal", deal_values<u64>, nb::arg(), nb::arg(), nb::arg().noconvert(), nb::arg());
  module.def("collect", [](Input<u32> owners, u32 ranks, Input<u32> answers) {
    return to_numpy(collect(span(owners), ranks, span(answers)));
  });
  module.def("compact", [](size_t n, Input<u32> sources, Input<u32> targets, unsigned threads) {
    Compacted ids = with_team(
        threads, [&](Team& team) { return compact(team, n, span(sources), targets.data()); });
    return nb::make_tuple(to_numpy(std::move(ids.vertices)), to_numpy(std::move(ids.sources)),
                          to_numpy(std::move(ids.targets)));
  });
  module.def("number_by_key", [](Input<u32> keys, Input<u32> first) {
    return to_numpy(number_by_key(span(keys), span(first)));
  });
  module.def("lower_entries",
             [](Input<u32> sources, Input<u32> targets, Input<u32> new_id, unsigned threads) {
               return to_numpy(with_team(threads, [&](Team& team) {
                 return lower_entries(team, span(sources), targets.data(), new_id.data());
               }));
             });
  module.def("block_owners", [](Input<Pair> entries, u32 height, u32 width, unsigned threads) {
    return to_numpy(with_team(
        threads, [&](Team& team) { return block_owners(team, span(entries), {height, width}); }));
  });
  module.def("slab_owners",
             [](Input<Pair> entries, Input<u32> support, u32 ranks, bool by_row, unsigned threads) {
               return to_numpy(with_team(threads, [&](Team& team) {
                 return slab_owners(team, span(entries), support.data(), ranks, by_row);
               }));
             });
}

void bind_blocks(nb::module_& module) {
  module.def("build_block", [](Input<Pair> entries, u32 height, u32 width, u32 rows, u32 columns,
                               bool places, unsigned threads) {
    const Simd& simd = choose_simd();
    Block block = with_team(threads, [&](Team& team) {
      return build_block(team, simd, span(entries), {height, width}, {rows, columns}, places);
    });
    return nb::make_tuple(to_numpy(std::move(block.offsets)), to_numpy(std::move(block.columns)),
                          to_numpy(std::move(block.column_offsets)),
                          to_numpy(std::move(block.by_column)), to_numpy(std::move(block.places)));
  });
  module.def("pack_rows", [](nb::handle block, Input<u32> wanted, unsigned threads) {
    const Rows rows = rows_of(block);
    return to_numpy(
        with_team(threads, [&](Team& team) { return pack_rows(team, rows, span(wanted)); }));
  });
  module.def("add_to_rows", [](Input<u32> offsets, Input<u32> rows, Input<u32> counts, Output to) {
    add_to_rows(span(offsets), span(rows), counts.data(), to.data());
  });
  module.def("multiply", [](nb::handle left, Input<u32> middles, nb::handle right, nb::handle mask,
                            u32 width, unsigned threads) {
    const auto support = [](nb::handle rows) {
      const auto counts = nb::cast<std::optional<Output>>(rows.attr("support"), false);
      return counts ? counts->data() : nullptr;
    };
    const Product product{field<u32>(left, "offsets").data,
                          field<u32>(left, "column_offsets").data,
                          field<Pair>(left, "by_column").data,
                          span(middles),
                          rows_of(right),
                          rows_of(mask),
                          width,
                          support(left),
                          support(right),
                          support(mask)};
    const Simd& simd = choose_simd();
    const Tally tally =
        with_team(threads, [&](Team& team) { return multiply(team, simd, product); });
    return nb::make_tuple(tally.triangles, tally.probes);
  });
}

// A peeler with threads that last as long as it does, since its rounds are short.
struct Rounds {
  Team team;
  Peeler peeler;

  Rounds(unsigned threads, const Simd& simd, size_t vertices, u64 edges, u32 rank, u32 ranks,
         Edges homes, Edges mirrors)
      : team(threads), peeler(team, simd, vertices, edges, rank, ranks, homes, mirrors) {}
};

void bind_peeler(nb::module_& module) {
  const auto without_gil = nb::call_guard<nb::gil_scoped_release>();
  nb::class_<Rounds>(module, "Peeler")
      .def("__init__",
           [](Rounds* self, size_t vertices, u64 edges, u32 rank, u32 ranks, Input<Pair> homes,
              Input<u32> home_support, Input<Pair> mirrors, Input<u32> mirror_support,
              unsigned threads) {
             const Simd& simd = choose_simd();
             nb::gil_scoped_release release;
             new (self)
                 Rounds(threads, simd, vertices, edges, rank, ranks,
                        {span(homes), home_support.data()}, {span(mirrors), mirror_support.data()});
           })
      .def(
          "open_level",
          [](Rounds& self, Estimate level) { return self.peeler.open_level(self.team, level); },
          without_gil)
      .def("alarms", [](Rounds& self) { return with_counts(self.peeler.alarms(self.team)); })
      .def("verdicts",
           [](Rounds& self, Input<u32> alarms, size_t quota) {
             return with_counts(self.peeler.verdicts(self.team, span(alarms), quota));
           })
      .def(
          "apply",
          [](Rounds& self, const Input<u32>& verdicts, const std::vector<size_t>& lengths) {
            return self.peeler.apply(self.team, span(verdicts), lengths);
          },
          without_gil)
      .def("take_trussness", [](Rounds& self) { return to_numpy(self.peeler.take_trussness()); })
      .def_prop_ro("edges", [](Rounds& self) { return self.peeler.edges(); })
      .def_prop_ro("edges_left", [](Rounds& self) { return self.peeler.edges_left(); })
      .def_prop_ro("removals_heard", [](Rounds& self) { return self.peeler.removals_heard(); })
      .def_prop_ro("triangles_broken", [](Rounds& self) { return self.peeler.triangles_broken(); });
}

}  // namespace
}  // namespace gbtruss::blocks

namespace gbtruss {

void define_blocks(nb::module_ module) {
  blocks::bind_order(module);
  blocks::bind_blocks(module);
  blocks::bind_peeler(module);
}

}  // namespace gbtruss
