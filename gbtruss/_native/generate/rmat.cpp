#include "generate/rmat.hpp"

namespace gbtruss {
namespace {

// SplitMix64 (Steele, Lea and Flood, 2014). Any point of its stream can be computed directly, so
// the graph does not depend on the number of threads.
u64 random_at(u64 seed, u64 index) {
  u64 z = seed + (index + 1) * 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

// The quadrants have probabilities 0.57, 0.19, 0.19 and 0.05.
constexpr u64 kPercent = ~u64{0} / 100;
constexpr u64 kA = 57 * kPercent, kAB = 76 * kPercent, kABC = 95 * kPercent;

}  // namespace

Cleaned rmat(Team& team, unsigned scale, size_t count, u64 seed, const u32* shuffle) {
  const u64 stream = random_at(seed, 0);
  Buffer<u32> sources(count), targets(count);
  team.for_each(count, [&](size_t i) {
    u32 row = 0, column = 0;
    for (unsigned bit = 0; bit < scale; ++bit) {
      const u64 draw = random_at(stream, i * scale + bit);
      const u32 quadrant = (draw >= kA) + (draw >= kAB) + (draw >= kABC);
      row = 2 * row + quadrant / 2;
      column = 2 * column + quadrant % 2;
    }
    sources[i] = shuffle[row];
    targets[i] = shuffle[column];
  });
  return clean(team, size_t{1} << scale, sources.data(), targets.data(), count, {},
               [&] { sources = {}, targets = {}; });
}

}  // namespace gbtruss
