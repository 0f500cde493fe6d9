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
  // On a group, λ is the number of a character over the number of all, as it is on C(n,r).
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

// The facets of one C(d,s), and the λ and d μ that make d h_0 = s modulo d.
struct OuterGroup {
  using Characters = std::vector<std::pair<int, int>>;
  OuterFacets facets;
  int lambda_denominator;
  // By the numerator of λ: d λ w modulo d, in whole vectors. It is empty if that is not integral.
  std::vector<std::vector<std::int16_t>> multiples_of_w;
  std::vector<Characters> characters;  // by the parent's right-hand side modulo d
};

inline int in_whole_vectors(int count) { return (count + kWide - 1) / kWide * kWide; }

class Recipes {
 public:
  // On a group, λ w is any character. Otherwise λ and μ have a common denominator.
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
      add_group(std::move(outer));
    outer_count_ += int(facets.size());
  }

  std::vector<CutBlock> cuts;
  std::vector<OuterGroup> groups;
  std::vector<OuterFacets> knapsacks;

 private:
  static constexpr int kLargest = 32767 / 3;  // three values are added in 16 bits

  int lambdas(int denominator) const {
    return system_.modulus ? int(system_.characters.size()) : denominator;
  }

  // The fractional parts of λ w times d, for λ = l / lambdas(d). None if they are not integers.
  std::vector<std::int16_t> multiple_of_w(int l, int d) const {
    const int n = system_.modulus;
    std::vector<std::int16_t> multiple(in_whole_vectors(system_.length() + 1));
    for (int j = 0; j < system_.length(); ++j) {
      const long value = n ? system_.characters[l][j] * d : l * system_.defining_row()[j];
      if (n && value % n) return {};
      multiple[j] = std::int16_t(modulo(n ? value / n : value, d));
    }
    return multiple;
  }

  void add_group(OuterFacets outer) {
    const int d = outer.order, s = outer.rhs_index;
    // The cuts have given every δ that these would, and they are the hardest to rule out.
    if (!cuts.empty() && d <= cuts.back().denominator)
      for (int facet = 0; facet < int(outer.values.size()); ++facet)
        outer.blocks[facet / 64].all &= ~(Word(outer.is_a_cut(facet)) << facet % 64);
    if (std::ranges::none_of(outer.blocks, &OuterFacets::Block::all)) return;
    OuterGroup& group = groups.emplace_back(OuterGroup{std::move(outer), lambdas(d), {}, {}});
    group.characters.resize(d);
    for (int l = 0; l < lambdas(d); ++l) {
      const auto& multiple = group.multiples_of_w.emplace_back(multiple_of_w(l, d));
      if (multiple.empty()) continue;
      int divisor = d;
      for (int entry : multiple) divisor = std::gcd(divisor, entry);
      for (int m = 0; m < d; ++m)
        for (int b = 0; b < d && std::gcd(divisor, m) == 1; ++b)
          if ((multiple[system_.rhs()] + m * b) % d == s) group.characters[b].emplace_back(l, m);
    }
  }

  // Whether -λ w comes before λ w.
  bool is_mirrored(int l, int q) const {
    const int n = system_.modulus;
    if (!n) return 2 * l > q;
    const auto cancels = [n](long a, long b) { return (a + b) % n == 0; };
    for (int k = 0; k < l; ++k)
      if (std::ranges::equal(system_.characters[k], system_.characters[l], cancels)) return true;
    return false;
  }

  // Of h and -h, which give the same cut, only one is taken.
  void add_cuts(int q) {
    const int n = system_.modulus, modulus = n ? std::lcm(n, q) : q;
    if (modulus > kLargest) throw Overflow();
    for (int m = 0; 2 * m <= q; ++m) {
      for (int l = 0; l < lambdas(q); ++l) {
        const bool is_reduced = n ? std::gcd(m, q) == 1 : std::gcd(std::gcd(l, m), q) == 1;
        if (is_reduced && !((m == 0 || 2 * m == q) && is_mirrored(l, q)))
          add_cut({l, lambdas(q), m, q}, modulus);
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
    const std::vector<std::int16_t> multiple = multiple_of_w(recipe.lambda, modulus);
    for (int j = 0; j < system_.length(); ++j) block.of_step[j].lanes[lane] = multiple[j];
    for (int residue = 0; residue < q; ++residue)
      block.of_residue[residue].lanes[lane] = std::int16_t(recipe.mu * residue % q * (modulus / q));
  }

  const System& system_;
  int outer_count_ = 0;
};

}  // namespace facetcli::rounding
