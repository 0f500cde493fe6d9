// One thread's answers about a facet: its roundings, its neighbours, and how it rounds to another.
// Entries have at most 32 bits, and those of δ at most 27, so a product of two slacks fits.
#pragma once

#include <optional>

#include "rounding/directions.hpp"
#include "rounding/ends.hpp"
#include "walk/expander.hpp"

namespace facetcli::rounding {

class Rounder {
 public:
  Rounder(const System& system, const Recipes& recipes, const Settings& settings)
      : system_(system), settings_(settings), directions_(system, recipes, settings.portable) {}

  // The end of the first recipe for each set of relations that may leave an edge.
  FarEnds far_ends(const Entries& parent);
  // The first recipe that takes a parent to one of its neighbours, which has this tight set.
  std::optional<Recipe> recipe_for(const Entries& parent, const Word* neighbour);
  // The same for several neighbours at once.
  std::vector<std::optional<Recipe>> recipes_for(const Entries& parent,
                                                 std::span<const Word* const> neighbours);

  // Their tight sets.
  Masks neighbours(const Word* tight);
  // In normal form. There is none if the ray is no facet, or too large to keep.
  std::optional<Entries> row_of(const Word* tight);

 private:
  void find_slacks(const Entries& parent);
  std::vector<Signature> order_by_losses(std::span<const Word* const> neighbours);
  Expander& expander();

  const System& system_;
  const Settings& settings_;
  Directions directions_;
  std::optional<Expander> expander_;
  // Of the last parent.
  std::vector<long> slacks_, changes_;
  std::vector<int> tight_numbers_, most_lost_;
  Masks losers_;  // for each tight relation, the neighbours that are slack on it
  std::vector<Relation> tight_;
  WantedSignatures wanted_;
};

}  // namespace facetcli::rounding
