// The recipes that are tried on every parent, in their order of preference.
//
// A recipe makes h = λ w + μ a from the defining row w and the parent a, and applies an outer facet
// to it. If w is an equation, a is first tilted so that its first entry is 0, and made primitive.
#pragma once

#include <cstdint>

#include "rounding/outer_facets.hpp"
#include "rounding/system.hpp"

namespace facetcli::rounding {

constexpr int kWide = 16;  // recipes that are tested side by side
typedef std::int16_t Wide __attribute__((vector_size(2 * kWide), aligned(2)));
struct WideValue {  // a vector type would lose its attributes as a template's argument
  Wide lanes;
};

struct Recipe {
  static constexpr int kMixedIntegerCut = -1;
  int lambda, lambda_denominator, mu, mu_denominator;
  int outer = kMixedIntegerCut;  // or the number of an outer facet
};

inline int modulo(long value, int modulus) {
  const int rest = int(value % modulus);
  return rest < 0 ? rest + modulus : rest;
}

// Recipes with the mixed integer cut whose μ have one denominator q. In each lane, the fractional
// part of h_j, times the modulus, is of_step[j] + of_residue[a_j mod q] modulo the modulus.
struct CutBlock {
  int denominator, modulus;
  std::vector<Recipe> recipes;
  std::vector<WideValue> of_step, of_residue;
};

// The facets of one C(d,s), and the (d λ, d μ) that make d h_0 = s modulo d.
struct OuterGroup {
  using Characters = std::vector<std::pair<int, int>>;
  OuterFacets facets;
  std::vector<Characters> characters;  // by the parent's right-hand side modulo d
  std::vector<std::vector<std::int16_t>> multiples_of_w;  // modulo d, in whole vectors
};

inline int in_whole_vectors(int count) { return (count + kWide - 1) / kWide * kWide; }

class Recipes {
 public:
  // With a modulus n, λ is any multiple of 1/n. Otherwise λ and μ have a common denominator.
  Recipes(const System& system, int most_denominator) : system_(system) {
    for (int q = 1; q <= most_denominator; ++q) add_cuts(q);
  }

  // Adds the facets of C(order, rhs_index), or of K(order) if the two are equal, as their values at
  // 1, 2, ... They are numbered on from those added before.
  void add_outer(int order, int rhs_index, const std::vector<std::vector<int>>& facets) {
    OuterFacets outer(order, rhs_index, outer_count_, facets);
    if (order == rhs_index)
      knapsacks.push_back(std::move(outer));
    else
      groups.push_back(
          {std::move(outer), characters_onto(order, rhs_index), multiples_of_w(order)});
    outer_count_ += int(facets.size());
  }

  std::vector<CutBlock> cuts;
  std::vector<OuterGroup> groups;
  std::vector<OuterFacets> knapsacks;

 private:
  static constexpr int kLargest = 32767 / 3;  // three values are added in 16 bits

  std::vector<OuterGroup::Characters> characters_onto(int d, int s) const {
    const int lambda_step = system_.modulus ? d / std::gcd(d, system_.modulus) : 1;
    std::vector<OuterGroup::Characters> found(d);
    for (int l = 0; l < d; l += lambda_step) {
      for (int m = 0; m < d; ++m) {
        if (std::gcd(std::gcd(l, m), d) > 1) continue;
        for (int b = 0; b < d; ++b)
          if (modulo(l * system_.defining_row()[system_.rhs()] + m * b, d) == s)
            found[b].emplace_back(l, m);
      }
    }
    return found;
  }

  std::vector<std::vector<std::int16_t>> multiples_of_w(int d) const {
    std::vector multiples(d, std::vector<std::int16_t>(in_whole_vectors(system_.length() + 1)));
    for (int l = 0; l < d; ++l)
      for (int j = 0; j < system_.length(); ++j)
        multiples[l][j] = std::int16_t(modulo(l * system_.defining_row()[j], d));
    return multiples;
  }

  // Of h and -h, which give the same cut, only one is taken.
  void add_cuts(int q) {
    const int n = system_.modulus, lambdas = n ? n : q, modulus = n ? std::lcm(n, q) : q;
    if (modulus > kLargest) throw Overflow();
    for (int m = 0; 2 * m <= q; ++m) {
      for (int l = 0; l < lambdas; ++l) {
        const bool is_reduced = n ? std::gcd(m, q) == 1 : std::gcd(std::gcd(l, m), q) == 1;
        const bool is_mirrored = (m == 0 || 2 * m == q) && 2 * l > lambdas;
        if (is_reduced && !is_mirrored) add_cut({l, lambdas, m, q}, modulus);
      }
    }
  }

  void add_cut(const Recipe& recipe, int modulus) {
    const int q = recipe.mu_denominator;
    if (cuts.empty() || cuts.back().denominator != q || cuts.back().recipes.size() == kWide)
      cuts.push_back({q,
                      modulus,
                      {},
                      std::vector<WideValue>(system_.length() + 1),
                      std::vector<WideValue>(q)});
    CutBlock& block = cuts.back();
    const std::size_t lane = block.recipes.size();
    block.recipes.push_back(recipe);
    const long lambda = recipe.lambda * (modulus / recipe.lambda_denominator);
    for (int j = 0; j < system_.length(); ++j)
      block.of_step[j].lanes[lane] =
          std::int16_t(modulo(lambda * system_.defining_row()[j], modulus));
    for (int residue = 0; residue < q; ++residue)
      block.of_residue[residue].lanes[lane] = std::int16_t(recipe.mu * residue % q * (modulus / q));
  }

  const System& system_;
  int outer_count_ = 0;
};

}  // namespace facetcli::rounding
