// Proposes the best vertex of a section of a cone whose rows are all listed.
#pragma once

#include <cstdint>

#include "optimize/dual_simplex.hpp"

namespace facetcli {

struct Proposal {
  std::vector<int> basis;  // dimension - 1 rows; empty if the method failed
  // The ray that the basis fixes, if exact arithmetic confirms that it is extreme in the cone.
  std::optional<std::vector<Big>> ray;
  // The least multiplier and the largest error of the optimality proof, relative to the costs.
  double margin = 0, error = 0;
};

class Simplex {
 public:
  // See `Section`. Ranked rows are searched from the first, and others in rotation.
  Simplex(std::vector<SparseRow> rows, int dimension, int height, int level, double reach,
          bool ranked);

  // Every call starts afresh, so the answer depends on the costs alone.
  Proposal minimise(const std::vector<double>& costs, const std::function<void()>& poll) const;

 private:
  static constexpr std::size_t kCandidates = 8;  // the rows are sparse, so a pivot is cheap
  class Scan;
  struct Product {
    int column;
    double coefficient;
  };
  Proposal proposal_of(const DualSimplex& run, const std::vector<double>& costs) const;
  std::optional<std::vector<Big>> confirm(const std::vector<int>& basis) const;

  std::vector<SparseRow> rows_;
  int dimension_;
  Section section_;
  bool ranked_;
  // The rows share a few products of a coefficient and a coordinate. Each row is the numbers of its
  // own, padded to one width with that of the product 0.
  std::vector<Product> products_ = {{0, 0}};
  std::vector<std::uint32_t> terms_;
  std::size_t width_ = 4;
};

}  // namespace facetcli
