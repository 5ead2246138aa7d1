// The papers' algorithms, as published, for comparison with ours.
#pragma once

#include "graph/pattern.hpp"
#include "truss/job.hpp"

namespace gbtruss::published {

// T. A. Davis, "Graph algorithms via SuiteSparse:GraphBLAS: triangle counting and K-truss", HPEC
// 2018. A Pattern's row j is column j of the paper's L. None of them reorders the graph.
u64 tri_simple(const Job& job, const Pattern& L);
u64 tri_mark(const Job& job, const Pattern& L);
u64 tri_bit(const Job& job, const Pattern& L);
u64 tri_logm(const Job& job, const Pattern& L);
u64 tri_dot(const Job& job, const Pattern& L);

// S. Smith, X. Liu, N. K. Ahmed, A. S. Tom, F. Petrini and G. Karypis, "Truss decomposition on
// shared-memory parallel systems", HPEC 2017.
Buffer<i64> serial(const Job& job, const Pattern& pattern);
Buffer<i64> msp(const Job& job, const Pattern& pattern);
Buffer<i64> h_index(const Job& job, const Pattern& pattern);

// H. Kabir and K. Madduri, "Shared-memory graph truss decomposition", 2017.
Buffer<i64> pkt(const Job& job, const Pattern& pattern);
Buffer<i64> wc(const Job& job, const Pattern& pattern);
Buffer<i64> ros(const Job& job, const Pattern& pattern);

}  // namespace gbtruss::published
