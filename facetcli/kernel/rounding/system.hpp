// A problem as rounding sees it: its cone, and the same relations on the entries of a row.
#pragma once

#include <array>
#include <span>

#include "exact/row_rule.hpp"
#include "walk/bits.hpp"

namespace facetcli::rounding {

// The coefficients, the right-hand side, and a last 0 that stands in for the terms a relation
// lacks.
using Entries = std::vector<long>;

// The sum of the entries on the left is at least the one on the right.
struct Relation {
  std::array<int, 3> left;
  int right;
  bool is_additive;  // the defining row satisfies it with equality, as it does if it has two terms

  template <class Values>
  long slack(const Values& values) const {
    return long(values[left[0]]) + values[left[1]] + values[left[2]] - values[right];
  }
};

struct System {
  Cone cone;
  std::vector<Relation> relations;  // one for each row of the cone
  RowRule rule;
  int modulus;  // of the defining row, or 0
  // On a group, the λ w to choose from: each character's values, times the modulus.
  std::vector<Entries> characters;

  const Entries& defining_row() const { return rule.defining_row; }
  int length() const { return rule.length(); }
  int rhs() const { return length() - 1; }
  int words() const { return words_for(cone.size()); }
  bool has_equation() const { return !rule.levelled.empty(); }

  Masks tight_set(const Entries& row) const {
    Masks mask(words());
    for (int i = 0; i < cone.size(); ++i)
      mask[i / 64] |= Word(relations[i].slack(row) == 0) << i % 64;
    return mask;
  }

  // Whether a ray and another point of the cone, given by their tight sets, span an edge.
  bool span_an_edge(const Word* ray, const Word* other) const {
    Masks mask(words());
    for (int w = 0; w < words(); ++w) mask[w] = ray[w] & other[w];
    // Losing one relation of a ray loses at most one of the rank.
    const int lost = count_bits(ray, words()) - count_bits(mask.data(), words());
    if (lost <= 1) return lost == 1;
    return widening([&]<class Number>(Number) {
      Eliminator<Number> solutions(cone.dimension());
      std::vector<Term<Number>> terms;
      for_each_bit(mask.data(), words(), [&](int i) {
        if (solutions.nullity() <= 2) return;
        terms.clear();
        for (auto [column, coefficient] : cone.rows[i]) terms.push_back({column, coefficient});
        solutions.add(terms);
      });
      return solutions.nullity() <= 2;
    });
  }
};

}  // namespace facetcli::rounding
