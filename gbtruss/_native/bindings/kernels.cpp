// gbtruss._native.kernels. Its stub, kernels.pyi, describes each function.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/python.hpp"
#include "generate/rmat.hpp"
#include "graph/subgraph.hpp"
#include "published/methods.hpp"
#include "runtime/affinity.hpp"
#include "truss/decompose.hpp"
#include "truss/triangles.hpp"

namespace gbtruss {
namespace {

nb::tuple with_counts(Cleaned cleaned) {
  return nb::make_tuple(to_python(std::move(cleaned.pattern)), cleaned.loops, cleaned.repeats);
}

void bind_graphs(nb::module_& module) {
  module.attr("MAX_VERTICES") = kMaxVertices;
  module.attr("MAX_EDGES") = kMaxEdges;
  module.def("clean", [](size_t vertices, Input<u32> sources, Input<u32> targets, unsigned threads,
                         nb::args more) {
    const Pattern graph = more.size() ? pattern_of(more[0]) : Pattern{};
    const Earlier earlier{
        graph, more.size() ? sized(nb::cast<Input<u32>>(more[1], false), graph.vertices) : nullptr};
    const u32* others = sized(targets, sources.size());
    return with_counts(with_team(threads, [&](Team& team) {
      return clean(team, vertices, sources.data(), others, sources.size(), earlier);
    }));
  });
  module.def(
      "upper_triangle", [](Input<u64> offsets, Input<u64> columns, u64 seed, unsigned threads) {
        auto upper = with_team(threads, [&](Team& team) {
          return upper_triangle(team, offsets.size() - 1, offsets.data(), columns.data(), seed);
        });
        return upper ? nb::object(to_python(std::move(*upper))) : nb::none();
      });
  using Out = nb::ndarray<i64, nb::c_contig>;
  module.def("mirror", [](nb::handle pattern, Input<i64> values, Out out, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    const i64* given = values.size() ? sized(values, graph.edges) : nullptr;
    with_team(threads, [&](Team& team) { mirror(team, graph, given, out.data()); });
  });
  module.def("subgraph", [](nb::handle pattern, Input<bool> keep, unsigned threads) {
    const Pattern graph = pattern_of(pattern);
    const bool* flags = sized(keep, graph.edges);
    Subgraph kept = with_team(threads, [&](Team& team) { return subgraph(team, graph, flags); });
    return nb::make_tuple(to_python(std::move(kept.pattern)), to_numpy(std::move(kept.old_vertex)));
  });
  module.def(
      "rmat", [](unsigned scale, size_t count, u64 seed, Input<u32> shuffle, unsigned threads) {
        const u32* names = sized(shuffle, size_t{1} << scale);
        return with_counts(
            with_team(threads, [&](Team& team) { return rmat(team, scale, count, seed, names); }));
      });
}

// One graph with the resources to work on it.
struct Kernel {
  nb::object pattern;
  unsigned threads;
  u64 memory_budget;
  nb::object progress;
  Strategy strategy;
  Timings timings;
  std::optional<u64> triangles;
  bool traces = false;
  Team::Trace trace = {};

  template <class Work>
  auto run(Work work) {
    const Pattern graph = pattern_of(pattern);
    const Simd& simd = choose_simd();
    timings = {}, trace = {};
    return with_team(threads, progress, [&](Team& team) {
      if (traces) team.trace(trace);
      // An arena's gaps hold pages that no buffer is using, so it comes out of the budget.
      const u64 ample = u64{64} * graph.edges + (16 << 20);
      const u64 reused = graph.edges > Team::kGrain && memory_budget >= 4 * ample ? ample : 0;
      const Arena arena(reused);
      auto result =
          work(Job{team, simd, strategy, memory_budget - reused, timings, graph.edges}, graph);
      if (traces) team.end_trace();
      return result;
    });
  }
};

// The mean time of a parallel step whose tasks do nothing but wait until every thread has one.
double barrier_seconds(Team& team) {
  constexpr size_t kSteps = 10'000;
  std::atomic<size_t> started{0};
  const auto start = std::chrono::steady_clock::now();
  for (size_t step = 1; step <= kSteps; ++step) {
    team.run(team.size(), [&](size_t, unsigned) {
      for (++started; started < step * team.size();) std::this_thread::yield();
    });
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / kSteps;
}

const std::map<std::string, decltype(&count_triangles)> kCounters{
    {"auto", count_triangles},   {"simple", published::tri_simple}, {"mark", published::tri_mark},
    {"bit", published::tri_bit}, {"logm", published::tri_logm},     {"dot", published::tri_dot}};

const std::map<std::string, decltype(&trussness)> kPeelers{
    {"auto", trussness},         {"serial", published::serial}, {"msp", published::msp},
    {"and", published::h_index}, {"pkt", published::pkt},       {"wc", published::wc},
    {"ros", published::ros}};

void bind_kernel(nb::module_& module) {
  module.attr("LEAN_BYTES") = kLeanBytes;
  module.def("usable_cores", usable_cores);
  module.def("barrier_seconds",
             [](unsigned threads) { return with_team(threads, barrier_seconds); });
  module.def("instruction_sets", instruction_sets);
  module.def("instruction_set", [] { return choose_simd().name; });
  nb::enum_<Strategy>(module, "Strategy")
      .value("AUTO", Strategy::kAuto)
      .value("AS_GIVEN", Strategy::kAsGiven)
      .value("BY_DEGREE", Strategy::kByDegree)
      .value("PEEL", Strategy::kPeel)
      .value("RECOUNT", Strategy::kRecount)
      .value("SPLIT", Strategy::kSplit)
      .value("CLIQUES", Strategy::kCliques)
      .value("FANS", Strategy::kFans)
      .value("SPLIT_FANS", Strategy::kSplitFans)
      .value("BITS", Strategy::kBits)
      .value("HALF_BITS", Strategy::kHalfBits);
  nb::class_<Kernel>(module, "Kernel")
      .def("__init__",
           [](Kernel* self, nb::object pattern, unsigned threads, u64 budget, nb::callable progress,
              Strategy strategy) {
             new (self) Kernel{pattern, threads, budget, progress, strategy, {}, {}};
           })
      .def_prop_ro("seconds_by_phase", [](Kernel& self) { return self.timings.phases; })
      .def_prop_ro("seconds_by_k", [](Kernel& self) { return self.timings.levels; })
      .def_rw("traces", &Kernel::traces)
      .def_prop_ro("steps", [](Kernel& self) { return self.trace.steps; })
      .def("task_seconds", [](Kernel& self) { return self.trace.task_seconds; })
      .def_prop_ro("triangles", [](Kernel& self) { return self.triangles; })
      .def("triangle_count",
           [](Kernel& self, const std::string& method) { return self.run(kCounters.at(method)); })
      .def("edge_support", [](Kernel& self) { return to_numpy(self.run(edge_support)); })
      .def("vertex_triangles", [](Kernel& self) { return to_numpy(self.run(vertex_triangles)); })
      .def("trussness",
           [](Kernel& self, const std::string& method) {
             self.triangles.reset();
             return to_numpy(self.run([&](Job job, const Pattern& graph) {
               job.triangles = &self.triangles;
               return kPeelers.at(method)(job, graph);
             }));
           })
      .def("removal_order", [](Kernel& self) { return to_numpy(self.run(removal_order)); })
      .def("ktruss",
           [](Kernel& self, u32 k) {
             if (k < 3) throw nb::value_error("k must be at least 3");
             return to_numpy(self.run(
                 [k](const Job& job, const Pattern& graph) { return ktruss(job, graph, k); }));
           })
      .def("max_truss", [](Kernel& self) {
        MaxTruss found = self.run(max_truss);
        return nb::make_tuple(found.k, to_numpy(std::move(found.edges)));
      });
}

}  // namespace

void define_kernels(nb::module_ module) {
  bind_graphs(module);
  bind_kernel(module);
}

}  // namespace gbtruss
