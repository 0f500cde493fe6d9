// Eight integers at a time, in the compiler's portable vector types.
#pragma once

#include <cstdint>
#include <cstring>

namespace facetcli {

constexpr int kLanes = 8;

template <class Scalar>
struct LanesOf {
  typedef Scalar type __attribute__((vector_size(kLanes * sizeof(Scalar))));
};
template <class Scalar>
using Lanes = typename LanesOf<Scalar>::type;

template <class Scalar>
[[gnu::always_inline]] inline Lanes<Scalar> load(const Scalar* from) {
  Lanes<Scalar> lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

template <class Scalar>
[[gnu::always_inline]] inline void store(Scalar* to, const Lanes<Scalar>& lanes) {
  std::memcpy(to, &lanes, sizeof lanes);
}

template <class Scalar>
[[gnu::always_inline]] inline Scalar or_lanes(const Lanes<Scalar>& lanes) {
  std::uint64_t words[sizeof lanes / 8], all = 0;
  std::memcpy(words, &lanes, sizeof lanes);
  for (std::uint64_t word : words) all |= word;
  return Scalar(sizeof(Scalar) == 4 ? all | all >> 32 : all);
}

inline int padded(int count) { return (count + kLanes - 1) / kLanes * kLanes; }

}  // namespace facetcli
