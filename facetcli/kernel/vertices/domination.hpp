// The exact programme that decides whether a solution is a vertex.
#pragma once

#include <span>

#include "exact/number.hpp"

namespace facetcli::vertices {

// Whether a convex combination of some vectors d has no positive entry. That is when Σ λ is
// unbounded on λ >= 0, Σ λ d <= 1. The simplex method runs on a tableau of integers with a common
// denominator.
template <class Number>
class Domination {
 public:
  // The vectors stand one after another, each of this length.
  bool holds(std::span<const int> vectors, int length) {
    rows_ = length;
    columns_ = int(vectors.size()) / length;
    tableau_.resize(std::size_t(rows_ + 1) * (columns_ + 1));
    labels_.resize(columns_ + rows_);
    std::iota(labels_.begin(), labels_.end(), 0);
    for (int column = 0; column <= columns_; ++column) {
      const bool is_rhs = column == columns_;
      for (int row = 0; row < rows_; ++row)
        at(row, column) = is_rhs ? 1 : vectors[column * length + row];
      at(rows_, column) = is_rhs ? 0 : -1;
    }
    denominator_ = 1;
    for (int step = 0;; ++step) {
      const int column = entering(step >= kGreedySteps);
      if (column < 0) return false;
      const int row = leaving(column);
      if (row < 0) return true;
      pivot(row, column);
    }
  }

 private:
  static constexpr int kGreedySteps = 20;  // then Bland's rule, which cannot cycle

  Number& at(int row, int column) { return tableau_[column * (rows_ + 1) + row]; }

  int entering(bool by_label) {
    int best = -1;
    for (int column = 0; column < columns_; ++column) {
      if (at(rows_, column) >= 0) continue;
      if (best < 0 ||
          (by_label ? labels_[column] < labels_[best] : at(rows_, column) < at(rows_, best)))
        best = column;
    }
    return best;
  }

  int leaving(int column) {
    int best = -1;
    for (int row = 0; row < rows_; ++row) {
      if (at(row, column) <= 0) continue;
      if (best >= 0) {
        const Number rise =
            at(row, columns_) * at(best, column) - at(best, columns_) * at(row, column);
        if (rise > 0 || (rise == 0 && labels_[columns_ + row] > labels_[columns_ + best])) continue;
      }
      best = row;
    }
    return best;
  }

  void pivot(int row, int column) {
    const Number entry = at(row, column);
    for (int j = 0; j <= columns_; ++j) {
      if (j == column) continue;
      const Number factor = at(row, j);
      for (int i = 0; i <= rows_; ++i)
        if (i != row) at(i, j) = (at(i, j) * entry - at(i, column) * factor) / denominator_;
    }
    for (int i = 0; i <= rows_; ++i) at(i, column) = -at(i, column);
    at(row, column) = denominator_;
    denominator_ = entry;
    std::swap(labels_[column], labels_[columns_ + row]);
  }

  int rows_ = 0, columns_ = 0;
  std::vector<Number> tableau_;  // by columns; the objective and the right-hand side come last
  std::vector<int> labels_;      // of the columns' variables, then of the rows'
  Number denominator_;
};

}  // namespace facetcli::vertices
