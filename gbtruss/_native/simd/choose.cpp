#include <cstdlib>
#include <stdexcept>

#include "simd/simd.hpp"

namespace gbtruss {
namespace {

std::vector<const Simd*> supported() {
  std::vector<const Simd*> versions;
#ifdef GBTRUSS_X86
  if (__builtin_cpu_supports("avx512f")) versions.push_back(&kAvx512);
  if (__builtin_cpu_supports("avx2")) versions.push_back(&kAvx2);
#endif
  versions.push_back(&kPortable);
  return versions;
}

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const Simd* version : supported()) names.emplace_back(version->name);
  return names;
}

const Simd& choose_simd() {
  const char* variable = std::getenv("GBTRUSS_ISA");
  const std::string wanted = variable ? variable : "";
  std::string names;
  for (const Simd* version : supported()) {
    if (wanted.empty() || wanted == version->name) return *version;
    names += (names.empty() ? "" : ", ") + std::string(version->name);
  }
  throw std::invalid_argument("GBTRUSS_ISA is '" + wanted + "', but this machine has " + names);
}

}  // namespace gbtruss
