#include "optimize/simplex.hpp"

#include <cmath>

namespace facetcli {
namespace {

constexpr double kFeasible = 1e-9, kPivot = 1e-7, kZero = 1e-12;
constexpr int kBox = -1;  // a place in the basis that a side of the box still holds

}  // namespace

// The cones are very degenerate, which stalls the primal method but not the dual one: it starts
// at the best corner of the box and brings in violated rows, and generic costs leave no ties.
class Simplex::Run {
 public:
  Run(const Simplex& lp, const std::vector<double>& costs)
      : lp_(lp),
        costs_(costs),
        d_(lp.dimension_),
        edges_(std::size_t(d_) * d_),
        point_(d_),
        prices_(d_),
        along_(d_),
        basis_(d_, kBox) {
    for (int c = 0; c < d_; ++c) {
      if (c == lp.height_) continue;
      const double sign = costs[c] < 0 ? -1 : 1;
      edges_[std::size_t(c) * d_ + c] = sign;
      point_[c] = -sign * lp.reach_;
      prices_[c] = sign * costs[c];
    }
    point_[lp.height_] = lp.level_;
  }

  bool solve(const std::function<void()>& poll) {
    for (long step = 1; step < 200L * d_ + 1000; ++step) {
      if (step % 512 == 0) poll();
      const auto [row, value] = violated_row();
      if (row < 0) return std::ranges::count(basis_, kBox) == 1;
      if (!pivot(row, value)) return false;
    }
    return false;
  }

  // Rechecks that the costs are the combination of basis rows that the prices claim.
  Proposal proposal() const {
    Proposal result;
    std::vector<double> rest = costs_;
    double scale = 0;
    result.margin = HUGE_VAL;
    for (int k = 0; k < d_; ++k) {
      if (k == lp_.height_) continue;
      result.basis.push_back(basis_[k]);
      result.margin = std::min(result.margin, prices_[k]);
      scale = std::max(scale, std::abs(costs_[k]));
      for (auto [column, factor] : lp_.rows_[basis_[k]])
        rest[column] -= prices_[k] * double(factor);
    }
    rest[lp_.height_] = 0;
    for (double entry : rest) result.error = std::max(result.error, std::abs(entry));
    if (scale > 0) result.margin /= scale, result.error /= scale;
    return result;
  }

 private:
  // The most violated row of the next stretch of rows that has one, or -1.
  std::pair<int, double> violated_row() {
    const std::size_t size = lp_.rows_.size(), width = lp_.width_;
    const std::size_t stretch = lp_.ranked_ ? d_ : 8 * d_;
    if (lp_.ranked_) next_ = 0;
    std::pair<int, double> worst = {-1, -kFeasible};
    for (std::size_t seen = 0; seen < size && worst.first < 0;) {
      const std::size_t last = std::min(next_ + stretch, size);
      for (std::size_t i = next_; i < last; ++i) {
        const Entry* entry = &lp_.entries_[i * width];
        double value = 0;
        for (std::size_t k = 0; k < width; ++k)
          value += entry[k].coefficient * point_[entry[k].column];
        if (value < worst.second) worst = {int(i), value};
      }
      seen += last - next_;
      next_ = last == size ? 0 : last;
    }
    return worst;
  }

  bool pivot(int row, double value) {
    std::ranges::fill(along_, 0);
    for (auto [column, factor] : lp_.rows_[row]) {
      const double* line = &edges_[std::size_t(column) * d_];
      for (int k = 0; k < d_; ++k) along_[k] += double(factor) * line[k];
    }
    int leaving = -1;
    support_.clear();
    for (int k = 0; k < d_; ++k) {
      if (std::abs(along_[k]) <= kZero) continue;
      support_.push_back(k);
      if (along_[k] > kPivot &&
          (leaving < 0 || prices_[k] * along_[leaving] < prices_[leaving] * along_[k]))
        leaving = k;
    }
    if (leaving < 0) return false;
    for (int c = 0; c < d_; ++c) point_[c] -= value * update(&edges_[std::size_t(c) * d_], leaving);
    update(prices_.data(), leaving);
    basis_[leaving] = row;
    return true;
  }

  // One line of the change of basis. Returns its new entry on the leaving edge.
  double update(double* line, int leaving) const {
    if (std::abs(line[leaving]) <= kZero) return line[leaving] = 0;
    const double factor = line[leaving] / along_[leaving];
    for (int k : support_) line[k] -= factor * along_[k];
    return line[leaving] = factor;
  }

  const Simplex& lp_;
  const std::vector<double>& costs_;
  int d_;
  std::vector<double> edges_;  // coordinate c of the edge that leaves basis row k: c * d + k
  std::vector<double> point_, prices_, along_;
  std::vector<int> basis_, support_;
  std::size_t next_ = 0;
};

Simplex::Simplex(std::vector<SparseRow> rows, int dimension, int height, int level, double reach,
                 bool ranked)
    : rows_(std::move(rows)),
      dimension_(dimension),
      height_(height),
      level_(level),
      reach_(reach),
      ranked_(ranked) {
  for (const SparseRow& row : rows_) width_ = std::max(width_, row.size());
  entries_.resize(rows_.size() * width_);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Entry* out = &entries_[i * width_];
    for (auto [column, factor] : rows_[i]) *out++ = {column, double(factor)};
  }
}

Proposal Simplex::minimise(const std::vector<double>& costs,
                           const std::function<void()>& poll) const {
  if (int(costs.size()) != dimension_) throw std::invalid_argument("one cost for each coordinate");
  Run run(*this, costs);
  if (!run.solve(poll)) return {};
  Proposal proposal = run.proposal();
  proposal.ray = confirm(proposal.basis);
  return proposal;
}

std::optional<std::vector<Big>> Simplex::confirm(const std::vector<int>& basis) const {
  return widening([&]<class Number>(Number) -> std::optional<std::vector<Big>> {
    Eliminator<Number> system(dimension_);
    for (int row : basis) system.add(terms_of<Number>(rows_[row]));
    if (system.nullity() != 1) return std::nullopt;
    std::vector<Big> ray = system.solution([](int) { return 1; });
    if (ray[height_] == 0) return std::nullopt;
    if (ray[height_] * level_ < 0)
      for (Big& entry : ray) entry = -entry;
    const std::vector<Number> point = narrowed<Number>(ray);
    for (const SparseRow& row : rows_)
      if (dot(row, point) < 0) return std::nullopt;
    return ray;
  });
}

}  // namespace facetcli
