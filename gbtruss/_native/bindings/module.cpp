// gbtruss._native, with a submodule for each folder that Python calls.
#include <nanobind/nanobind.h>

namespace gbtruss {

void define_blocks(nanobind::module_ module);
void define_components(nanobind::module_ module);
void define_kernels(nanobind::module_ module);
void define_projection(nanobind::module_ module);
void define_scanner(nanobind::module_ module);

}  // namespace gbtruss

NB_MODULE(_native, module) {
  gbtruss::define_blocks(module.def_submodule("blocks"));
  gbtruss::define_components(module.def_submodule("components"));
  gbtruss::define_kernels(module.def_submodule("kernels"));
  gbtruss::define_projection(module.def_submodule("projection"));
  gbtruss::define_scanner(module.def_submodule("scanner"));
}
