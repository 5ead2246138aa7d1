// The fan form of peeling, for sparse graphs: each triangle is found once, and remembered.
#pragma once

#include <optional>

#include "graph/oriented.hpp"
#include "truss/job.hpp"

namespace gbtruss::fans {

// Counts support and peels the levels from `level` to `last`. Returns a value for each edge as
// truss/job.hpp describes, or nothing if the fans would take more than `room` bytes.
std::optional<Buffer<u32>> peel(const Job& job, const Oriented& graph, u64 room, u32& level,
                                u32 last);

}  // namespace gbtruss::fans
