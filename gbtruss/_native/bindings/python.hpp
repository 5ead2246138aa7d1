// What every extension module needs to pass arrays and to run without the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>

#include "graph/pattern.hpp"

namespace gbtruss {

namespace nb = nanobind;

template <class T>
using Input = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
const T* sized(const Input<T>& array, size_t size) {
  if (array.size() != size) throw nb::value_error("an array does not match the graph");
  return array.data();
}

// Hands a buffer to NumPy without a copy.
template <class T>
nb::object to_numpy(Buffer<T> buffer) {
  auto held = std::make_unique<Buffer<T>>(std::move(buffer));
  nb::capsule owner(held.get(), [](void* p) noexcept { delete static_cast<Buffer<T>*>(p); });
  Buffer<T>* array = held.release();
  nb::object result =
      nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(array->data(), {array->size()}, owner));
  // NumPy may take 64 bits for `longlong`, which it prints and dispatches apart from `int64`.
  return std::is_same_v<T, i64> ? result.attr("view")("int64") : result;
}

inline nb::tuple to_python(OwnedPattern pattern) {
  return nb::make_tuple(to_numpy(std::move(pattern.offsets)), to_numpy(std::move(pattern.targets)),
                        to_numpy(std::move(pattern.degrees)));
}

// Views a gbtruss._graph.Pattern, which must outlive the view.
inline Pattern pattern_of(nb::handle pattern) {
  const auto array = [&](const char* name) {
    return nb::cast<Input<u32>>(pattern.attr(name), false);
  };
  const auto offsets = array("offsets"), targets = array("targets"), degrees = array("degrees");
  return {static_cast<u32>(degrees.size()), static_cast<u32>(targets.size()), offsets.data(),
          targets.data(), degrees.data()};
}

// Returns job(team), run with the GIL released. Ctrl-C cancels it, and so does an exception in
// `progress`, which is None or takes the fraction done.
template <class Job>
auto with_team(unsigned threads, nb::handle progress, Job job) {
  nb::gil_scoped_release release;
  Team team(threads, [progress](double fraction) {
    nb::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (!progress.is_none()) progress(fraction);
  });
  return job(team);
}

template <class Job>
auto with_team(unsigned threads, Job job) {
  return with_team(threads, nb::handle(Py_None), job);
}

}  // namespace gbtruss
