// The rows δ that the recipes give for one parent, but only those that keep enough of some of its
// tight relations. Nearly all recipes fail that, so it is tested for many of them at once.
#pragma once

#include <functional>

#include "rounding/recipes.hpp"
#include "rounding/signatures.hpp"

namespace facetcli::rounding {

// The parent as recipes take it: (a - tilt w) / divisor.
struct Levelled {
  Levelled() = default;
  Levelled(const System& system, const Entries& parent) : row(parent) {
    if (!system.has_equation()) return;
    tilt = row[0];
    system.rule.tilt(row.data(), 0);
    divisor = divide_by_gcd(row.data(), row.size());
  }

  Entries row;
  long tilt = 0, divisor = 1;
};

class Directions {
 public:
  // Gets a recipe and its δ, which it must still check. Returns whether to go on.
  using Visit = std::function<bool(const Recipe&, const Entries&)>;

  Directions(const System& system, const Recipes& recipes, bool portable)
      : system_(system), recipes_(recipes), portable_(portable) {}

  // The recipes whose δ is slack on at least `fewest` (0 or 1) of the relations, on at most most[k]
  // of those up to the k-th and, if some signatures are wanted, on a set with one of those.
  struct Filter {
    std::span<const Relation> relations;
    int fewest;
    std::span<const int> most;  // each is the one before, or one more
    const WantedSignatures* wanted = nullptr;
  };

  // Visits, in order, at least each recipe that passes.
  void for_each(const Entries& parent, const Filter& filter, const Visit& visit);

 private:
  // An additive relation with two terms on the left, as nearly all are.
  struct Sum {
    int first, second;
    Signature weight;
    std::int16_t most;
  };

  bool try_cuts(const CutBlock& block);
  bool visit_cuts(const CutBlock& block, const Wide& passed, const Wide& signatures);
  bool try_group(const OuterGroup& group);
  bool try_knapsacks();
  bool try_outer(const OuterFacets& outer, Recipe recipe);
  Word passing_at_first(const OuterFacets::Block& block) const;
  template <int kBits>
  Word passing(const OuterFacets& outer, const OuterFacets::Block& block, Word left);
  const std::int16_t* residues(int modulus);

  const System& system_;
  const Recipes& recipes_;
  bool portable_;
  // Of the call under way.
  Levelled parent_;
  std::span<const Relation> relations_;
  std::int16_t fewest_ = 0, most_in_all_ = 0;
  const WantedSignatures* wanted_ = nullptr;
  const Visit* visit_ = nullptr;
  std::vector<Sum> sums_;
  long ends_of_first_[3];  // of those among the first few that allow 0, 1 and 2 to be lost
  std::vector<std::size_t> others_;     // the places of the other relations
  std::vector<Signature> weights_;      // of the relations
  std::vector<Word> losers_;            // for each relation, the outer facets that are slack on it
  std::vector<std::int16_t> residues_;  // of the parent's entries, by each modulus
  std::uint64_t known_moduli_ = 0;
  std::vector<std::int16_t> h_;  // where an outer facet is read, for each entry
  Entries delta_;
};

}  // namespace facetcli::rounding
