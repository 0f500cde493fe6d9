// The dual simplex on a stock of rows that an oracle supplies, round by round.
#pragma once

#include "optimize/dual_simplex.hpp"
#include "walk/processor.hpp"

namespace facetcli {

class GrowingSimplex {
 public:
  // The last coordinate is -1, so that a row (a, b) says a · z >= b. Its cost does not count.
  GrowingSimplex(const std::vector<double>& costs, double reach)
      : simplex_(rows_, costs, {int(costs.size()) - 1, -1, reach}) {}
  GrowingSimplex(const GrowingSimplex&) = delete;

  // Moves to the best point that keeps these rows and the stock. Returns as DualSimplex::solve.
  std::optional<long> add(const std::vector<std::vector<long>>& dense_rows,
                          const std::function<void()>& poll) {
    if (stock_.size() > 2 * kKept * point().size()) thin_out();
    for (const auto& entries : dense_rows) {
      if (entries.size() != point().size()) throw std::invalid_argument("a row of another length");
      stock_.push_back(int(rows_.size()));
      SparseRow& row = rows_.emplace_back();
      for (int c = 0; c < int(entries.size()); ++c)
        if (entries[c]) row.push_back({c, entries[c]});
    }
    const auto violated_rows = [&]() -> ValuedRows& {
      if (++scans_ % kScansBetweenRefreshes == 0) simplex_.refresh();
      return rows_below(-kFeasible);
    };
    std::optional<long> pivots;
    run_vectorised(false, [&](auto) { pivots = simplex_.solve(violated_rows, kCandidates, poll); });
    const bool is_finite = std::ranges::all_of(point(), [](double x) { return std::isfinite(x); });
    return is_finite ? pivots : std::nullopt;
  }

  const std::vector<double>& point() const { return simplex_.point; }

  // Without the sides of the box.
  std::vector<SparseRow> basis() const {
    std::vector<SparseRow> rows;
    for (int row : simplex_.basis)
      if (row != DualSimplex::kBox) rows.push_back(rows_[row]);
    return rows;
  }

 private:
  // The rows are dense, so a pivot is dear and worth choosing well, and errors gather quickly.
  static constexpr std::size_t kCandidates = 24, kScansBetweenRefreshes = 200;
  static constexpr std::size_t kKept = 10;  // rows for each coordinate, when the stock is thinned

  ValuedRows& rows_below(double bound) {
    found_.clear();
    for (int row : stock_)
      if (const double value = dot(rows_[row], point()); value < bound)
        found_.push_back({value, row});
    return found_;
  }

  // Keeps the tightest rows and the basis.
  void thin_out() {
    std::ranges::sort(rows_below(HUGE_VAL));
    stock_.clear();
    for (auto [value, row] : found_) {
      if (stock_.size() < kKept * point().size() || std::ranges::count(simplex_.basis, row))
        stock_.push_back(row);
      else
        rows_[row] = SparseRow();
    }
  }

  std::vector<SparseRow> rows_;  // all that were given; those out of stock are emptied
  std::vector<int> stock_;
  DualSimplex simplex_;
  ValuedRows found_;
  std::size_t scans_ = 0;
};

}  // namespace facetcli
