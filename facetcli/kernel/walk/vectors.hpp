// A cone's rows and a pool of vectors in machine integers, bounded so that nothing can wrap.
#pragma once

#include <array>
#include <limits>
#include <tuple>

#include "exact/cone.hpp"
#include "walk/lanes.hpp"

namespace facetcli {

// With R the largest sum of a row's absolute values and L = limit, a row's value on a vector is
// at most R L. The largest expression anywhere in the walk is a difference of two products of
// such values, so 2 (R L)^2 must fit in Int. A vector that passes L throws Overflow.
template <class Int>
struct PackedRows {
  struct Entry {
    int column;
    Int coefficient;
  };

  PackedRows(const Cone& cone, long cap) : dimension(cone.dimension()), size(cone.size()) {
    Checked norm = 1;
    for (const SparseRow& row : cone.rows) {
      Checked sum = 0;
      for (auto [column, coefficient] : row) sum += abs(Checked(coefficient));
      norm = std::max(norm, sum);
      width = std::max(width, int(row.size()));
    }
    const long root = (1L << (std::numeric_limits<Int>::digits - 1) / 2) - 1;
    limit = Int(std::min(cap, root / norm.get()));
    entries.resize(std::size_t(size) * width);
    for (int i = 0; i < size; ++i) {
      Entry* out = &entries[std::size_t(i) * width];
      for (auto [column, coefficient] : cone.rows[i]) *out++ = {column, Int(coefficient)};
    }
  }

  const Entry* row(int i) const { return &entries[std::size_t(i) * width]; }

  // Row i as a function of a vector. It holds its own copy of the first entries, so that a loop
  // over many vectors keeps them in registers.
  auto function(int i) const {
    const Entry* entry = row(i);
    return [entry, a = entry[0], b = entry[1], c = entry[2], d = entry[3],
            count = width](const Int* x) {
      Int sum = a.coefficient * x[a.column] + b.coefficient * x[b.column] +
                c.coefficient * x[c.column] + d.coefficient * x[d.column];
      for (int k = 4; k < count; ++k) sum += entry[k].coefficient * x[entry[k].column];
      return sum;
    };
  }
  Int value(int i, const Int* vector) const { return function(i)(vector); }

  // Row i on the eight vectors whose coordinate c starts at columns[c * stride].
  Lanes<Int> values(int i, const Int* columns, int stride) const {
    const Entry* entry = row(i);
    Lanes<Int> sum = {};
    for (int k = 0; k < 4; ++k)
      sum += entry[k].coefficient * load(columns + entry[k].column * stride);
    for (int k = 4; k < width; ++k)
      sum += entry[k].coefficient * load(columns + entry[k].column * stride);
    return sum;
  }

  int dimension, size;
  int width = 4;  // every row is padded with zeros to this many entries
  Int limit;
  std::vector<Entry> entries;
};

// Makes the entries vector[0], vector[step], ... coprime. They must then be within the limit.
// Returns the bitwise or of their sizes.
template <class Int>
[[gnu::noinline]] Int shrink(Int* vector, int count, int step, Int limit) {
  divide_by_gcd(vector, count, step);
  Int sizes = 0;
  for (int c = 0; c < count; ++c) {
    const Int size = std::abs(vector[c * step]);
    if (size > limit) throw Overflow();
    sizes |= size;
  }
  return sizes;
}

// Most rows have small values, and a table is much quicker than finding their common divisor.
constexpr int kSmall = 64;
inline constexpr auto kInLowestTerms = [] {
  std::array<std::array<std::pair<std::int8_t, std::int8_t>, kSmall>, kSmall> table = {};
  for (int a = 1; a < kSmall; ++a)
    for (int b = 1; b < kSmall; ++b) table[a][b] = {a / std::gcd(a, b), b / std::gcd(a, b)};
  return table;
}();

// Vectors are addressed by slot. Common divisors are only taken out when an entry grows large.
template <class Int>
class VectorPool {
 public:
  VectorPool(int dimension, Int limit)
      : dimension_(dimension), stride_(padded(dimension)), limit_(limit) {}

  int stride() const { return stride_; }
  int used() const { return used_; }  // all slots are below this
  Int* operator[](int slot) { return &entries_[std::size_t(slot) * stride_]; }
  const Int* operator[](int slot) const { return &entries_[std::size_t(slot) * stride_]; }
  void clear() {
    used_ = 0;
    spare_.clear();
  }
  void release(int slot) { spare_.push_back(slot); }

  int allocate() {
    if (!spare_.empty()) {
      const int slot = spare_.back();
      spare_.pop_back();
      return slot;
    }
    if (std::size_t(used_ + 1) * stride_ > entries_.size())
      entries_.resize(std::size_t(2 * used_ + 64) * stride_);
    return used_++;
  }

  // The slot of a new vector a x + b y, for a and b that are values of rows.
  int combine(Int a, int x, Int b, int y) {
    const int slot = allocate();
    Int* out = (*this)[slot];
    const Int *first = (*this)[x], *second = (*this)[y];
    if ((a | b) < kSmall) {
      std::tie(a, b) = kInLowestTerms[a][b];
    } else {
      const Int common = std::gcd(a, b);
      a /= common, b /= common;
    }
    Lanes<Int> large = {};
    for (int c = 0; c < stride_; c += kLanes) {
      const Lanes<Int> sum = a * load(first + c) + b * load(second + c);
      store(out + c, sum);
      large |= (sum > limit_) | (sum < -limit_);
    }
    if (or_lanes<Int>(large)) shrink(out, dimension_, 1, limit_);
    return slot;
  }

 private:
  int dimension_, stride_;
  Int limit_;
  int used_ = 0;
  AlignedVector<Int> entries_;
  std::vector<int> spare_;
};

}  // namespace facetcli
