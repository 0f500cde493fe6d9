// Sequential lifting, from a facet on some of a master problem's columns to one on all of them.
#pragma once

#include <optional>

#include "exact/addition.hpp"
#include "exact/number.hpp"

namespace facetcli {

template <class Number>
class Lifting {
 public:
  Lifting(const Addition& addition, int target, Number rhs)
      : addition_(addition), rhs_(rhs), values_(addition.size()), rest_(addition.size()) {
    rest_[target] = Number(0);
  }

  // In a group or a cover the value must not be negative.
  void add(int element, Number value) {
    values_[element] = value;
    has_negative_ |= value < 0;
    // Each round doubles the number of times that the element may be used.
    for (int times = 1; times < addition_.size() && element > 0; times *= 2) {
      const int code = addition_.codes[element];
      bool has_fallen = false;
      for (int from = 0; from < addition_.size(); ++from) {
        const int to = addition_.plus_code(from, code);
        if (to == kNoSum || !rest_[to]) continue;
        const Number cost = value + *rest_[to];
        if (!rest_[from] || cost < *rest_[from]) rest_[from] = cost, has_fallen = true;
      }
      const int twice = addition_.plus_code(element, code);
      if (twice == element || !has_fallen) break;
      element = twice, value = value + value;
    }
  }

  bool is_tight() const { return rest_[0] && *rest_[0] == rhs_; }

  // The coefficients of the elements from 1 on, and the right-hand side. There are none if some
  // element stands in no solution.
  std::vector<Big> whole() {
    for (bool has_grown = true; has_grown;) {
      has_grown = false;
      for (int element = addition_.size() - 1; element > 0; --element)
        has_grown |= !values_[element] && lift(element);
    }
    std::vector<Big> row;
    for (int element = 1; element < addition_.size(); ++element) {
      if (!values_[element]) return {};
      row.push_back(to_big(*values_[element]));
    }
    row.push_back(to_big(rhs_));
    return row;
  }

 private:
  // Gives an element the least coefficient that keeps the row valid, however often it is used.
  bool lift(int element) {
    Number top = 0;
    long bottom = 0;
    for (int times = 1, sum = element; sum != kNoSum && times <= addition_.size(); ++times) {
      // No cost is negative, so more of the element cannot ask for more.
      if (bottom && !has_negative_ && top >= 0 && rhs_ * bottom <= top * long(times)) break;
      if (rest_[sum] && (!bottom || (rhs_ - *rest_[sum]) * bottom > top * long(times)))
        top = rhs_ - *rest_[sum], bottom = times;
      sum = addition_.plus_code(sum, addition_.codes[element]);
    }
    if (!bottom) return false;
    std::vector<Number> fraction = {top, Number(bottom)};
    make_primitive(fraction);
    if (fraction[1] != 1) scale(fraction[1]);
    add(element, fraction[0]);
    return true;
  }

  void scale(const Number& factor) {
    rhs_ = rhs_ * factor;
    for (auto* entries : {&values_, &rest_})
      for (std::optional<Number>& entry : *entries)
        if (entry) *entry = *entry * factor;
  }

  const Addition& addition_;
  Number rhs_;
  bool has_negative_ = false;
  std::vector<std::optional<Number>> values_;
  std::vector<std::optional<Number>> rest_;  // the least cost from each element to the target
};

}  // namespace facetcli
