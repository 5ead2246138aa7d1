// The cores that the process may use.
//
// With OMP_PROC_BIND set, an OpenMP runtime such as the one in GraphBLAS pins the main thread to
// one core as it loads, and new threads inherit that. The runtime's list of places still tells
// which cores the process was given.
#pragma once

namespace gbtruss {

unsigned usable_cores();

// Lets the calling thread run on all of them.
void unpin_thread();

}  // namespace gbtruss
