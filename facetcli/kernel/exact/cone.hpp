// A pointed cone {x : A x >= 0} of full dimension, with sparse rows of small integers.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "exact/eliminator.hpp"

namespace facetcli {

using SparseRow = std::vector<std::pair<int, long>>;  // (column, coefficient)

template <class Number>
std::vector<Term<Number>> terms_of(const SparseRow& row) {
  std::vector<Term<Number>> terms;
  terms.reserve(row.size());
  for (auto [column, coefficient] : row) terms.push_back({column, coefficient});
  return terms;
}

template <class Number>
Number dot(const SparseRow& row, const std::vector<Number>& point) {
  Number sum = 0;
  for (auto [column, coefficient] : row) sum += point[column] * coefficient;
  return sum;
}

class Chain;

struct Cone {
  std::vector<SparseRow> rows;
  std::vector<Big> inner;                    // a point at which no row is tight
  std::vector<std::vector<int>> symmetries;  // a group of row permutations, without the identity
  std::shared_ptr<const Chain> chain = {};   // a large group, in their place

  int dimension() const { return int(inner.size()); }
  int size() const { return int(rows.size()); }
};

}  // namespace facetcli
