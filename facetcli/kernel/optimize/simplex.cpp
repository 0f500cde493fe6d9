#include "optimize/simplex.hpp"

#include <map>

#include "walk/processor.hpp"

namespace facetcli {

// Finds the violated rows of the next stretch of rows that has any.
class Simplex::Scan {
 public:
  Scan(const Simplex& lp, const std::vector<double>& point)
      : lp_(lp), point_(point), products_(lp.products_.size()) {}

  ValuedRows& operator()() {
    const std::size_t size = lp_.rows_.size(), width = lp_.width_;
    const std::size_t stretch = lp_.ranked_ ? lp_.dimension_ : 3 * lp_.dimension_;
    for (std::size_t k = 0; k < products_.size(); ++k)
      products_[k] = lp_.products_[k].coefficient * point_[lp_.products_[k].column];
    if (lp_.ranked_) next_ = 0;
    violated_.clear();
    const double* products = products_.data();
    for (std::size_t seen = 0; seen < size && violated_.empty();) {
      const std::size_t last = std::min(next_ + stretch, size);
      for (std::size_t i = next_; i < last; ++i) {
        const std::uint32_t* term = &lp_.terms_[i * width];
        double value =
            (products[term[0]] + products[term[1]]) + (products[term[2]] + products[term[3]]);
        for (std::size_t k = 4; k < width; ++k) value += products[term[k]];
        if (value < -kFeasible) [[unlikely]]
          violated_.push_back({value, int(i)});
      }
      seen += last - next_;
      next_ = last == size ? 0 : last;
    }
    return violated_;
  }

 private:
  const Simplex& lp_;
  const std::vector<double>& point_;
  std::vector<double> products_;
  ValuedRows violated_;
  std::size_t next_ = 0;
};

Simplex::Simplex(std::vector<SparseRow> rows, int dimension, int height, int level, double reach,
                 bool ranked)
    : rows_(std::move(rows)),
      dimension_(dimension),
      section_{height, level, reach},
      ranked_(ranked) {
  for (const SparseRow& row : rows_) width_ = std::max(width_, row.size());
  terms_.resize(rows_.size() * width_);
  std::map<std::pair<int, double>, std::uint32_t> numbers;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    std::uint32_t* out = &terms_[i * width_];
    for (auto [column, factor] : rows_[i]) {
      const auto [at, is_new] = numbers.try_emplace({column, double(factor)}, products_.size());
      if (is_new) products_.push_back({column, double(factor)});
      *out++ = at->second;
    }
  }
}

Proposal Simplex::minimise(const std::vector<double>& costs,
                           const std::function<void()>& poll) const {
  if (int(costs.size()) != dimension_) throw std::invalid_argument("one cost for each coordinate");
  DualSimplex run(rows_, costs, section_);
  Scan scan(*this, run.point);
  std::optional<long> pivots;
  run_vectorised(false, [&](auto) { pivots = run.solve(scan, kCandidates, poll); });
  if (!pivots || std::ranges::count(run.basis, DualSimplex::kBox) != 1) return {};
  return proposal_of(run, costs);
}

// Rechecks that the costs are the combination of basis rows that the prices claim.
Proposal Simplex::proposal_of(const DualSimplex& run, const std::vector<double>& costs) const {
  Proposal result;
  std::vector<double> rest = costs;
  double scale = 0;
  result.margin = HUGE_VAL;
  for (int k = 0; k < dimension_; ++k) {
    if (k == section_.height) continue;
    result.basis.push_back(run.basis[k]);
    result.margin = std::min(result.margin, run.prices[k]);
    scale = std::max(scale, std::abs(costs[k]));
    for (auto [column, factor] : rows_[run.basis[k]])
      rest[column] -= run.prices[k] * double(factor);
  }
  rest[section_.height] = 0;
  for (double entry : rest) result.error = std::max(result.error, std::abs(entry));
  if (scale > 0) result.margin /= scale, result.error /= scale;
  result.ray = confirm(result.basis);
  return result;
}

std::optional<std::vector<Big>> Simplex::confirm(const std::vector<int>& basis) const {
  return widening([&]<class Number>(Number) -> std::optional<std::vector<Big>> {
    Eliminator<Number> system(dimension_);
    for (int row : basis) system.add(terms_of<Number>(rows_[row]));
    if (system.nullity() != 1) return std::nullopt;
    std::vector<Big> ray = system.solution([](int) { return 1; });
    if (ray[section_.height] == 0) return std::nullopt;
    if (ray[section_.height] * section_.level < 0)
      for (Big& entry : ray) entry = -entry;
    const std::vector<Number> point = narrowed<Number>(ray);
    for (const SparseRow& row : rows_)
      if (dot(row, point) < 0) return std::nullopt;
    return ray;
  });
}

}  // namespace facetcli
