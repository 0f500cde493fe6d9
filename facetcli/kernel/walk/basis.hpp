// Fraction-free elimination on some of a cone's rows: the simplicial cone that a double
// description starts from, and the line that the rows leave free.
#pragma once

#include "walk/vectors.hpp"

namespace facetcli {

template <class Int>
class Basis {
 public:
  explicit Basis(const PackedRows<Int>& rows)
      : rows_(rows),
        stride_(padded(rows.dimension)),
        matrix_(std::size_t(stride_) * stride_),
        columns_(matrix_.size()),
        values_(stride_),
        free_(stride_),
        sizes_(stride_) {}

  // Takes the first `rank` independent rows of `chosen`. Afterwards column k is positive on the
  // row at position pivot_of[k] and zero on the other rows taken; -1 marks a free column.
  void solve(const std::vector<int>& chosen, int rank) {
    if (rows_.limit < 1) throw Overflow();
    std::ranges::fill(matrix_, 0);
    for (int c = 0; c < rows_.dimension; ++c)
      matrix_[c * stride_ + c] = sizes_[c] = 1, free_[c] = -1;
    pivot_of.assign(rows_.dimension, -1);
    rest.clear();
    lines_.clear();
    for (int position = 0; position < int(chosen.size()); ++position) {
      const int column = rank > 0 ? find_pivot(chosen[position]) : -1;
      if (column < 0) {
        rest.push_back(position);
        continue;
      }
      pivot_of[column] = position;
      eliminate(column);
      free_[column] = 0;
      --rank;
    }
    if (rank > 0) throw std::logic_error("the rows do not have the rank of an extreme ray");
    transpose(matrix_.data(), stride_, stride_, columns_.data());
  }

  // It is padded with zeros.
  void copy_column(int column, Int* out) const {
    const int stride = stride_;
    const Int* from = &columns_[column * stride];
    for (int c = 0; c < stride; c += kLanes) store(out + c, load(from + c));
  }

  std::vector<int> pivot_of;
  std::vector<int> rest;  // positions of the rows not taken

 private:
  // The free column on which the row is smallest but not zero, or -1.
  int find_pivot(int row) {
    constexpr Int kNone = std::numeric_limits<Int>::max();
    const Lanes<Int> lane = {0, 1, 2, 3, 4, 5, 6, 7};
    Lanes<Int> best = Lanes<Int>{} + kNone;
    for (int k = 0; k < stride_; k += kLanes) {
      const Lanes<Int> value = rows_.values(row, &matrix_[k], stride_);
      store(&values_[k], value);
      Lanes<Int> size = value < 0 ? -value : value;
      size = size > 0x3FFF ? 0x3FFF : size;
      const Lanes<Int> key = (value & load(&free_[k])) != 0 ? size << 16 | (lane + k) : kNone;
      best = key < best ? key : best;
    }
    Int least = kNone;
    for (int l = 0; l < kLanes; ++l) least = std::min(least, best[l]);
    return least == kNone ? -1 : int(least & 0xFFFF);
  }

  // Clears the row held in values_ from every column but the pivot, and makes it positive there.
  void eliminate(int column) {
    const Int sign = values_[column] < 0 ? -1 : 1, pivot = sign * values_[column];
    add_lines_that_change(column, pivot);
    const int stride = stride_;
    Int* matrix = matrix_.data();
    const Lanes<Int> lane = {0, 1, 2, 3, 4, 5, 6, 7};
    const Int others = int(lines_.size()) < rows_.dimension;  // the entry in the other lines
    Lanes<Int> large = {};
    // The pivot's own block goes last, since the others read the pivot column as it was.
    const int own = column / kLanes * kLanes;
    for (int k = own + kLanes, left = stride; left > 0; k += kLanes, left -= kLanes) {
      if (k == stride) k = 0;
      if (or_lanes<Int>(load(&values_[k]))) {  // else these columns stay as they are
        const Lanes<Int> is_pivot = lane + k == column;
        const Lanes<Int> take = is_pivot ? 0 : sign * load(&values_[k]);
        const Lanes<Int> keep = is_pivot ? sign : take == 0 ? Lanes<Int>{} + 1 : pivot;
        Lanes<Int> sizes = load(&free_[k]) & others;
        for (Int* line : lines_) {
          const Lanes<Int> entry = keep * load(line + k) - take * line[column];
          store(line + k, entry);
          sizes |= entry < 0 ? -entry : entry;
        }
        store(&sizes_[k], sizes);
      }
      large |= load(&sizes_[k]);
    }
    if (or_lanes<Int>(large) <= rows_.limit) return;
    for (int k = 0; k < rows_.dimension; ++k)
      sizes_[k] = shrink(matrix + k, rows_.dimension, stride, rows_.limit);
  }

  // While every pivot is 1, the line of a free column stays that of the identity.
  void add_lines_that_change(int column, Int pivot) {
    if (int(lines_.size()) == rows_.dimension) return;
    if (pivot == 1) return lines_.push_back(&matrix_[column * stride_]);
    lines_.resize(rows_.dimension);
    for (int c = 0; c < rows_.dimension; ++c) lines_[c] = &matrix_[c * stride_];
  }

  const PackedRows<Int>& rows_;
  int stride_;
  AlignedVector<Int> matrix_;   // coordinate c of column k is at c * stride_ + k
  AlignedVector<Int> columns_;  // and here at k * stride_ + c
  AlignedVector<Int> values_;
  AlignedVector<Int> free_;   // all bits set for a column without a pivot
  AlignedVector<Int> sizes_;  // for each column, the bitwise or of the sizes of its entries
  std::vector<Int*> lines_;   // those of matrix_ that are no longer the identity's
};

}  // namespace facetcli
