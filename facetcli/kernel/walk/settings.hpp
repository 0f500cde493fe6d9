// What a caller may set about a walk. Only `enough` and the two after it change the result.
#pragma once

#include <atomic>
#include <cstdint>
#include <limits>

namespace facetcli {

struct Cancelled {};

struct Settings {
  // A double description that passes this many rays gives way to a walk on its cone.
  std::size_t budget = 100000;
  // The same at a ray that at least `many_symmetries` members of a large group keep.
  std::size_t symmetric_budget = 2000;
  long many_symmetries = 8;
  // Stop once this many rays are known.
  std::uint64_t enough = std::numeric_limits<std::uint64_t>::max();
  // Count an orbit as one towards that. A walk on a ray's edges may then stop while this one goes
  // on, so it can lose rays: it is only for finding some.
  bool counts_orbits = false;
  // Throw std::length_error as soon as it is known that a ray has `enough` edges.
  bool refuses_enough = false;
  // Keep the coordinates of the rays, in 2 bytes each, so that listing them is quicker.
  bool keep_rays = false;
  // Lower caps on the entries of 32-bit and 64-bit vectors, to force the overflow paths.
  long narrow_cap = std::numeric_limits<long>::max();
  long wide_cap = std::numeric_limits<long>::max();
  bool portable = false;  // do not use AVX2
  std::atomic<bool>* cancel = nullptr;

  bool is_sample() const { return enough != std::numeric_limits<std::uint64_t>::max(); }
  void check_cancel() const {
    if (cancel && cancel->load(std::memory_order_relaxed)) throw Cancelled();
  }
};

}  // namespace facetcli
