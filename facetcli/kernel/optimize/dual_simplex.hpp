// The dual simplex method in floats, on rows · x >= 0 with one coordinate of x fixed.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include "exact/cone.hpp"

namespace facetcli {

// Coordinate `height` equals `level`, and the vertices lie strictly inside the box |x| < reach.
struct Section {
  int height, level;
  double reach;
};

using ValuedRows = std::vector<std::pair<double, int>>;  // a row's value at the point, its number
constexpr double kFeasible = 1e-9;                       // a row is violated if it is lower by this

// The programmes are very degenerate, which stalls the primal method but not the dual one: it
// starts at the best corner of the box and brings in violated rows, and generic costs leave no
// ties.
class DualSimplex {
 public:
  static constexpr int kBox = -1;  // a place in the basis that a side of the box still holds

  DualSimplex(const std::vector<SparseRow>& rows, std::vector<double> costs, Section section)
      : rows_(rows), costs_(std::move(costs)), section_(section), d_(int(costs_.size())) {
    if (section.height < 0 || section.height >= d_) throw std::invalid_argument("no such height");
    start_at_the_corner();
  }

  // Pivots until `violated_rows()` gives none, each time on the steepest of the most violated
  // `candidates`. Returns the number of pivots, or nothing if rounding errors have got in the way.
  template <class Find>
  std::optional<long> solve(Find& violated_rows, std::size_t candidates,
                            const std::function<void()>& poll) {
    for (long step = 1; step < 200L * d_ + 1000; ++step) {
      if (step % 512 == 0) poll();
      ValuedRows& violated = violated_rows();
      if (violated.empty()) return step - 1;
      const auto [value, row] = steepest_of(violated, std::min(violated.size(), candidates));
      find_along(row);
      const int leaving = ratio_test();
      if (leaving < 0) break;
      exchange(leaving, row, value);
    }
    return std::nullopt;
  }

  // Reaches the same basis from the corner again, which sheds the errors of all the pivots so far.
  void refresh() {
    const std::vector<int> wanted = basis;
    start_at_the_corner();
    for (int row : wanted) {
      if (row == kBox) continue;
      find_along(row);
      int leaving = -1;
      for (int k = 0; k < d_; ++k) {
        const bool is_open = basis[k] == kBox && wanted[k] != kBox;
        if (is_open && (leaving < 0 || std::abs(along_[k]) > std::abs(along_[leaving])))
          leaving = k;
      }
      exchange(leaving, row, dot(rows_[row], point));
    }
    for (double& price : prices) price = std::max(price, 0.0);
  }

  std::vector<int> basis;  // the place `height` is never used
  std::vector<double> point, prices;

 private:
  static constexpr double kPivot = 1e-7, kZero = 1e-12;

  void start_at_the_corner() {
    basis.assign(d_, kBox);
    point = prices = along_ = std::vector<double>(d_);
    edges_.assign(std::size_t(d_) * d_, 0);
    for (int c = 0; c < d_; ++c) {
      if (c == section_.height) continue;
      const double sign = costs_[c] < 0 ? -1 : 1;
      edges_[std::size_t(c) * d_ + c] = sign;
      point[c] = -sign * section_.reach;
      prices[c] = sign * costs_[c];
    }
    point[section_.height] = section_.level;
  }

  std::pair<double, int> steepest_of(ValuedRows& violated, std::size_t count) {
    std::ranges::partial_sort(violated, violated.begin() + count);
    std::size_t best = 0;
    double steepest = 0;
    for (std::size_t i = 0; count > 1 && i < count; ++i) {
      const auto [value, row] = violated[i];
      find_along(row);
      double sums[4] = {};  // apart, so that the loop is vectorised
      int k = 0;
      for (; k + 4 <= d_; k += 4)
        for (int j = 0; j < 4; ++j) sums[j] += along_[k + j] * along_[k + j];
      for (; k < d_; ++k) sums[0] += along_[k] * along_[k];
      const double steepness = value * value / (1 + sums[0] + sums[1] + sums[2] + sums[3]);
      if (steepness > steepest) steepest = steepness, best = i;
    }
    return violated[best];
  }

  // How a row changes along each edge.
  void find_along(int row) {
    std::ranges::fill(along_, 0);
    for (auto [column, factor] : rows_[row])
      if (column != section_.height)
        add_to(along_.data(), &edges_[std::size_t(column) * d_], double(factor));
  }

  void add_to(double* __restrict sum, const double* __restrict line, double factor) const {
    for (int k = 0; k < d_; ++k) sum[k] += factor * line[k];
  }

  // The place whose price first falls to 0 as the row comes in; or -1.
  int ratio_test() const {
    int leaving = -1;
    for (int k = 0; k < d_; ++k)
      if (along_[k] > kPivot &&
          (leaving < 0 || prices[k] * along_[leaving] < prices[leaving] * along_[k]))
        leaving = k;
    return leaving;
  }

  void exchange(int leaving, int row, double value) {
    support_.clear();
    for (int k = 0; k < d_; ++k) {
      if (std::abs(along_[k]) <= kZero)
        along_[k] = 0;
      else
        support_.push_back(k);
    }
    for (int c = 0; c < d_; ++c) point[c] -= value * update(&edges_[std::size_t(c) * d_], leaving);
    update(prices.data(), leaving);
    basis[leaving] = row;
  }

  // One line of the change of basis. Returns its new entry on the leaving edge.
  double update(double* line, int leaving) const {
    if (std::abs(line[leaving]) <= kZero) return line[leaving] = 0;
    const double factor = line[leaving] / along_[leaving];
    if (6 * int(support_.size()) > d_)  // past a sixth, the vectorised loop is the quicker
      add_to(line, along_.data(), -factor);
    else
      for (int k : support_) line[k] -= factor * along_[k];
    return line[leaving] = factor;
  }

  const std::vector<SparseRow>& rows_;
  std::vector<double> costs_;
  Section section_;
  int d_;
  std::vector<double> edges_;  // coordinate c of the edge that leaves basis row k: c * d + k
  std::vector<double> along_;
  std::vector<int> support_;
};

}  // namespace facetcli
