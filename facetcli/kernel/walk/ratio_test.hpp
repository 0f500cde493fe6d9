// From a ray and the directions of its edges to the tight sets of its neighbours.
//
// Let s and e be the values of the rows on the ray and on a direction. The edge is stopped by the
// slack row j with the least e_j / s_j, and the neighbour has the values s_j e - e_j s.
#pragma once

#include <span>

#include "walk/bits.hpp"
#include "walk/row_sums.hpp"

namespace facetcli {

template <class Int>
struct Edges {
  const PackedRows<Int>& rows;
  const Int* ray;  // padded as the directions are
  const VectorPool<Int>& pool;
  std::span<const int> slots;  // of the directions in the pool
};

// Appends one tight set for each edge, in the order in which the edges are given.
//
// In the 32-bit workspace the value of a row fits in 16 bits (see PackedRows). So one 32-bit lane
// holds a pair (e, s), and the edges of different rays can share a vector. They wait in a queue
// until it is full.
class RatioTest {
 public:
  RatioTest(const PackedRows<std::int32_t>& rows, bool portable);

  void follow(const Edges<std::int32_t>& edges, Masks& out) {
    const int stride = stride_;
    for (int slot : edges.slots) {
      const std::int32_t* direction = edges.pool[slot];
      std::int32_t* pairs = &queue_[queued_ * stride];
      for (int c = 0; c < stride; c += kLanes)
        store(pairs + c, (load(direction + c) & 0xFFFF) | load(edges.ray + c) << 16);
      if (++queued_ == kQueue) flush(out);
    }
  }
  // Edges with larger entries are rare, and go one at a time.
  [[gnu::noinline]] void follow(const Edges<long>& edges, Masks& out);
  // Follows the edges that still wait.
  [[gnu::noinline]] void flush(Masks& out);
  void clear() { queued_ = 0; }

 private:
  static constexpr int kVectors = 3, kQueue = kVectors * kLanes;
  using Stops = Lanes<std::int32_t>[kVectors];  // (s_j, -e_j) for each edge

  void compute_parts();
  template <class Processor>
  void find_stops(Stops& stops);
  template <class Processor>
  void find_tight(const Stops& stops);
  void append_tight(Masks& out) const;

  RowSums sums_;
  bool portable_;
  int stride_, words_, queued_ = 0;
  AlignedVector<std::int32_t> queue_;  // for each edge, a pair (direction, ray) for each coordinate
  // A lane for each edge of the queue: for each coordinate, each part, each row and each 32 rows.
  AlignedVector<std::int32_t> coordinates_, parts_, values_, tight_;
};

}  // namespace facetcli
