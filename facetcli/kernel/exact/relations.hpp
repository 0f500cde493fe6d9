// Questions about the relations f(i) + f(j) >= f(k) of one function, without building its cone.
#pragma once

#include <array>
#include <optional>

#include "exact/addition.hpp"
#include "exact/eliminator.hpp"

namespace facetcli {

// Whether a function with this many values has one for every element and every sum.
inline bool has_all_values(const Addition& addition, std::size_t values) {
  return int(values) >= addition.size() && int(values) > std::ranges::max(addition.sums);
}

// Visits each relation: the elements 0 < i <= j whose sum k is not 0.
template <class Visit>
bool all_relations(const Addition& addition, Visit visit) {
  for (int i = 1; i < addition.size(); ++i)
    for (int j = i; j < addition.size(); ++j)
      if (const int k = addition.plus_code(i, addition.codes[j]); k > 0 && !visit(i, j, k))
        return false;
  return true;
}

// Whether f is subadditive. Entry 0 of f is not used.
template <class Number>
bool is_subadditive(const Addition& addition, const std::vector<Number>& f) {
  return all_relations(addition, [&](int i, int j, int k) { return f[i] + f[j] >= f[k]; });
}

// Whether the relations that are tight at f leave at most `nullity` degrees of freedom.
template <class Number>
bool is_rigid(const Addition& addition, const std::vector<Number>& f, int nullity) {
  Eliminator<Number> system(int(f.size()) - 1);
  all_relations(addition, [&](int i, int j, int k) {
    if (f[i] + f[j] == f[k])
      system.add(std::array<Term<Number>, 3>{{{i - 1, 1}, {j - 1, 1}, {k - 1, -1}}});
    return system.nullity() > nullity;
  });
  return system.nullity() <= nullity;
}

// The least t for which f + t base keeps every relation that base leaves slack, as a fraction.
template <class Number>
std::optional<std::pair<Big, Big>> least_multiple(const Addition& addition,
                                                  const std::vector<Number>& f,
                                                  const std::vector<Number>& base) {
  Number top = 0, bottom = 0;
  all_relations(addition, [&](int i, int j, int k) {
    const Number slack = base[i] + base[j] - base[k];
    if (slack <= 0) return true;
    const Number need = f[k] - f[i] - f[j];
    if (bottom == 0 || need * bottom > top * slack) top = need, bottom = slack;
    return true;
  });
  if (bottom == 0) return std::nullopt;
  return std::pair(to_big(top), to_big(bottom));
}

}  // namespace facetcli
