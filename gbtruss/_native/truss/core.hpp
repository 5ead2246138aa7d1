// Triangles among the vertices of highest degree, by AND and popcount on rows of bits.
//
// The walker of graph/oriented.hpp pays for each neighbour that it probes, and this for each word.
// A row's empty words are passed over (Han, Zou and Yu, SIGMOD 2018), so a clique is cheap even
// where the core as a whole is sparse. The walker takes the triangles that the core leaves.
#pragma once

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss {

// How many of the first vertices to hold as bits, for each of the two functions below.
u32 core_for_counting(const Job& job, const Oriented& graph);
u32 core_for_support(const Job& job, const Oriented& graph);

// The triangles w < v < u with v in the core.
u64 count_in_core(const Job& job, const Oriented& graph, u32 core);

// Sets the support of the core's edges to their triangles within it.
void support_in_core(const Job& job, const Oriented& graph, u32 core, u32* support);

}  // namespace gbtruss
