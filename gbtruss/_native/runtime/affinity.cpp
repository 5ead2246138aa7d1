#include "runtime/affinity.hpp"

#include <algorithm>
#include <thread>

#ifdef __linux__
#include <dlfcn.h>
#include <link.h>
#include <sched.h>

#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

namespace gbtruss {
namespace {

// Read as the module loads, while no other thread of ours can race with a change of environment.
const bool kOpenMpMayPin =
    std::getenv("OMP_PROC_BIND") || std::getenv("OMP_PLACES") || std::getenv("GOMP_CPU_AFFINITY");

std::vector<std::string> openmp_runtimes() {
  std::vector<std::string> paths;
  const auto note = [](dl_phdr_info* library, size_t, void* found) {
    if (std::strstr(library->dlpi_name, "libgomp") || std::strstr(library->dlpi_name, "libomp")) {
      static_cast<std::vector<std::string>*>(found)->push_back(library->dlpi_name);
    }
    return 0;
  };
  dl_iterate_phdr(note, &paths);
  return paths;
}

void add_places(void* runtime, cpu_set_t& cores) {
  const auto places = reinterpret_cast<int (*)()>(dlsym(runtime, "omp_get_num_places"));
  const auto size = reinterpret_cast<int (*)(int)>(dlsym(runtime, "omp_get_place_num_procs"));
  const auto list = reinterpret_cast<void (*)(int, int*)>(dlsym(runtime, "omp_get_place_proc_ids"));
  if (!places || !size || !list) return;
  for (int place = 0; place < places(); ++place) {
    std::vector<int> ids(size(place));
    list(place, ids.data());
    for (const int id : ids) CPU_SET(id, &cores);
  }
}

bool find_cores(cpu_set_t& cores) {
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return false;
  if (!kOpenMpMayPin) return true;
  for (const std::string& path : openmp_runtimes()) {
    if (void* runtime = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD)) {
      add_places(runtime, cores);
      dlclose(runtime);
    }
  }
  return true;
}

}  // namespace

unsigned usable_cores() {
  cpu_set_t cores;
  return find_cores(cores) ? CPU_COUNT(&cores) : std::max(std::thread::hardware_concurrency(), 1u);
}

void unpin_thread() {
  cpu_set_t cores;
  if (kOpenMpMayPin && find_cores(cores)) sched_setaffinity(0, sizeof cores, &cores);
}

}  // namespace gbtruss
#else
unsigned gbtruss::usable_cores() { return std::max(std::thread::hardware_concurrency(), 1u); }
void gbtruss::unpin_thread() {}
#endif
