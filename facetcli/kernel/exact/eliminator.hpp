// Sparse exact elimination: the integer solutions of a growing system of homogeneous equations.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "exact/number.hpp"

namespace facetcli {

template <class Number>
struct Term {
  int index;
  Number coefficient;
};

// Every unknown is kept as a sparse combination of free parameters; at first each is its own.
// An equation that only chains one value to the next then costs a few operations.
template <class Number>
class Eliminator {
 public:
  using Sparse = std::vector<Term<Number>>;

  explicit Eliminator(int size) : value_(size), users_(size), sum_(size), nullity_(size) {
    for (int i = 0; i < size; ++i) {
      value_[i] = {{i, 1}};
      users_[i] = {i};
    }
  }

  int nullity() const { return nullity_; }
  const Sparse& value(int unknown) const { return value_[unknown]; }

  // Whether the equation follows from those added.
  bool implies(std::span<const Term<Number>> equation) {
    residual_.clear();
    for (const auto& term : equation) accumulate(value_[term.index], term.coefficient);
    collect(residual_);
    return residual_.empty();
  }

  // Adds an equation, and says whether it raised the rank.
  bool add(std::span<const Term<Number>> equation) {
    if (implies(equation)) return false;
    while (!euclid_step()) {
    }
    --nullity_;
    return true;
  }

  // The parameters that are still free, ascending.
  std::vector<int> parameters() const {
    std::vector<int> free;
    for (int p = 0; p < int(users_.size()); ++p)
      if (!users_[p].empty()) free.push_back(p);
    return free;
  }

  // The solution in which parameter p has the value choose(p).
  template <class Choose>
  std::vector<Big> solution(Choose choose) const {
    std::vector<Big> result(value_.size());
    for (std::size_t i = 0; i < value_.size(); ++i)
      for (const auto& term : value_[i]) result[i] += to_big(term.coefficient) * choose(term.index);
    return result;
  }

 private:
  void accumulate(const Sparse& vector, const Number& factor) {
    for (const auto& term : vector) {
      if (sum_[term.index] == 0) touched_.push_back(term.index);
      sum_[term.index] += factor * term.coefficient;
    }
  }

  void collect(Sparse& out) {
    for (int index : touched_) {
      if (sum_[index] != 0) out.push_back({index, sum_[index]});
      sum_[index] = 0;
    }
    touched_.clear();
  }

  // The smallest coefficient, then the least fill-in, then the last parameter.
  bool better_pivot(const Term<Number>& a, const Term<Number>& b) const {
    if (abs(a.coefficient) != abs(b.coefficient)) return abs(a.coefficient) < abs(b.coefficient);
    const auto a_users = users_[a.index].size(), b_users = users_[b.index].size();
    return a_users != b_users ? a_users < b_users : a.index > b.index;
  }

  // A unimodular change of parameters that reduces the residual modulo its pivot. When nothing
  // but the pivot is left, that parameter must be 0: it is removed, and the result is true.
  bool euclid_step() {
    const Term<Number> pivot = *std::ranges::min_element(
        residual_, [&](const auto& a, const auto& b) { return better_pivot(a, b); });
    change_.clear();
    for (auto& term : residual_) {
      if (term.index == pivot.index) continue;
      const Number quotient = term.coefficient / pivot.coefficient;
      change_.push_back({term.index, -quotient});
      term.coefficient = term.coefficient - quotient * pivot.coefficient;
    }
    std::erase_if(residual_, [](const auto& term) { return term.coefficient == 0; });
    const bool last = residual_.size() == 1;
    if (last) change_.push_back({pivot.index, -1});
    add_change_to(pivot.index);
    if (last) std::vector<int>().swap(users_[pivot.index]);
    return last;
  }

  static const Term<Number>* find(const Sparse& vector, int index) {
    const auto at = std::ranges::find(vector, index, &Term<Number>::index);
    return at == vector.end() ? nullptr : &*at;
  }

  // Replaces the parameter by itself plus change_, wherever it occurs.
  void add_change_to(int parameter) {
    std::vector<int>& users = users_[parameter];
    std::ranges::sort(users);
    users.erase(std::unique(users.begin(), users.end()), users.end());
    for (int unknown : users) {
      Sparse& value = value_[unknown];
      const Term<Number>* term = find(value, parameter);
      if (!term) continue;
      const Number factor = term->coefficient;
      accumulate(value, 1);
      for (const auto& added : change_)
        if (sum_[added.index] == 0) users_[added.index].push_back(unknown);
      accumulate(change_, factor);
      value.clear();
      collect(value);
    }
  }

  std::vector<Sparse> value_;
  std::vector<std::vector<int>> users_;  // the unknowns that hold a parameter, or once did
  std::vector<Number> sum_;              // all zero between calls
  std::vector<int> touched_;
  Sparse residual_, change_;
  int nullity_;
};

}  // namespace facetcli
