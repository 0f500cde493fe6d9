// Eight integers at a time, in the compiler's portable vector types.
#pragma once

#include <cstdint>
#include <cstring>

#include "walk/memory.hpp"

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

// Stores lane k of lines[i] at to[k * stride + i]: the transpose of a block of eight by eight.
// Each list in braces compiles to one shuffle.
template <class Scalar>
[[gnu::always_inline]] inline void store_transposed(const Lanes<Scalar>* lines, Scalar* to,
                                                    std::size_t stride) {
  Lanes<Scalar> twos[kLanes], fours[kLanes];
  for (int i = 0; i < kLanes; i += 2) {
    const Lanes<Scalar> a = lines[i], b = lines[i + 1];
    twos[i] = Lanes<Scalar>{a[0], b[0], a[1], b[1], a[4], b[4], a[5], b[5]};
    twos[i + 1] = Lanes<Scalar>{a[2], b[2], a[3], b[3], a[6], b[6], a[7], b[7]};
  }
  for (int i = 0; i < kLanes; i += 2) {
    const int first = i / 4 * 4 + i / 2 % 2;
    const Lanes<Scalar> a = twos[first], b = twos[first + 2];
    fours[i] = Lanes<Scalar>{a[0], a[1], b[0], b[1], a[4], a[5], b[4], b[5]};
    fours[i + 1] = Lanes<Scalar>{a[2], a[3], b[2], b[3], a[6], a[7], b[6], b[7]};
  }
  for (int k = 0; k < 4; ++k) {
    const Lanes<Scalar> a = fours[k], b = fours[k + 4];
    store(to + k * stride, Lanes<Scalar>{a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]});
    store(to + (k + 4) * stride, Lanes<Scalar>{a[4], a[5], a[6], a[7], b[4], b[5], b[6], b[7]});
  }
}

// Copies a matrix, with lines and columns exchanged. Its sizes are multiples of kLanes.
template <class Scalar>
void transpose(const Scalar* from, int lines, int columns, Scalar* to) {
  for (int line = 0; line < lines; line += kLanes) {
    for (int column = 0; column < columns; column += kLanes) {
      Lanes<Scalar> block[kLanes];
      for (int i = 0; i < kLanes; ++i) block[i] = load(from + (line + i) * columns + column);
      store_transposed(block, to + column * lines + line, lines);
    }
  }
}

inline int padded(int count) { return (count + kLanes - 1) / kLanes * kLanes; }

}  // namespace facetcli
