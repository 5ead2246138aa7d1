#include <cstdlib>
#include <stdexcept>

#include "simd/simd.hpp"

namespace gbtruss {
namespace {

std::vector<const Simd*> supported() {
  std::vector<const Simd*> versions;
#ifdef GBTRUSS_X86
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  if (avx2 && __builtin_cpu_supports("avx512f")) versions.push_back(&kAvx512);
  if (avx2) versions.push_back(&kAvx2);
#endif
  versions.push_back(&kPortable);
  return versions;
}

}  // namespace

#ifdef GBTRUSS_X86
bool has_fast_pext() {
  __builtin_cpu_init();  // this may run as the module loads
  return !__builtin_cpu_is("amdfam15h") && !__builtin_cpu_is("amdfam17h");
}
#endif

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
