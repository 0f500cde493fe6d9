#include "rounding/rounder.hpp"

namespace facetcli::rounding {

void Rounder::find_slacks(const Entries& parent) {
  slacks_.resize(system_.relations.size());
  tight_.clear();
  tight_numbers_.clear();
  for (int i = 0; i < int(slacks_.size()); ++i) {
    slacks_[i] = system_.relations[i].slack(parent);
    if (slacks_[i] != 0) continue;
    tight_.push_back(system_.relations[i]);
    tight_numbers_.push_back(i);
  }
}

FarEnds Rounder::far_ends(const Entries& parent) {
  find_slacks(parent);
  const int most_lost = int(tight_.size()) - (system_.cone.dimension() - 2);
  Ends ends(system_, slacks_, most_lost, settings_.portable);
  const auto add = [&](const Recipe& recipe, const Entries& delta) {
    ends.add(recipe, delta);
    return true;
  };
  directions_.for_each(parent, {tight_, 1, most_lost}, add);
  return ends.finish();
}

// A δ that keeps the relations of the edge is a combination of its two ends. So it leads to the
// neighbour as soon as it is slack on any other relation of the parent.
std::optional<Recipe> Rounder::recipe_for(const Entries& parent, const Word* neighbour) {
  find_slacks(parent);
  std::vector<Relation> kept;
  const Relation* lost = nullptr;
  for (std::size_t k = 0; k < tight_.size(); ++k) {
    if (has_bit(neighbour, tight_numbers_[k]))
      kept.push_back(tight_[k]);
    else
      lost = &tight_[k];
  }
  std::optional<Recipe> found;
  if (!lost) return found;
  directions_.for_each(parent, {kept, 0, 0}, [&](const Recipe& recipe, const Entries& delta) {
    const auto is_kept = [&](const Relation& relation) { return relation.slack(delta) == 0; };
    if (lost->slack(delta) > 0 && std::ranges::all_of(kept, is_kept)) found = recipe;
    return !found;
  });
  return found;
}

std::vector<std::optional<Recipe>> Rounder::recipes_for(const Entries& parent,
                                                        std::span<const Word* const> neighbours) {
  std::vector<std::optional<Recipe>> found(neighbours.size());
  if (neighbours.size() <= 1) {  // one edge makes for a much sharper filter
    if (!found.empty()) found[0] = recipe_for(parent, neighbours[0]);
    return found;
  }
  find_slacks(parent);
  std::vector<Signature> signatures;
  int most_lost = 0;
  for (const Word* neighbour : neighbours) {
    Signature signature = 0;
    int lost = 0;
    for (std::size_t k = 0; k < tight_.size(); ++k) {
      if (has_bit(neighbour, tight_numbers_[k])) continue;
      ++lost;
      signature += tight_[k].is_additive ? weight_of(k) : 0;
    }
    most_lost = std::max(most_lost, lost);
    signatures.push_back(signature);
    wanted_.add(signature);
  }
  std::size_t left = neighbours.size();
  const auto try_direction = [&](const Recipe& recipe, const Entries& delta) {
    Signature signature = 0;
    changes_.resize(tight_.size());
    for (std::size_t k = 0; k < tight_.size(); ++k) {
      changes_[k] = tight_[k].slack(delta);
      if (changes_[k] < 0) return true;
      signature += changes_[k] > 0 && tight_[k].is_additive ? weight_of(k) : 0;
    }
    for (std::size_t n = 0; n < neighbours.size(); ++n) {
      bool is_its_edge = signatures[n] == signature && !found[n];
      for (std::size_t k = 0; k < tight_.size() && is_its_edge; ++k)
        is_its_edge = (changes_[k] == 0) == has_bit(neighbours[n], tight_numbers_[k]);
      if (!is_its_edge) continue;
      found[n] = recipe;
      wanted_.remove(signature);
      --left;
    }
    return left > 0;
  };
  directions_.for_each(parent, {tight_, 1, most_lost, &wanted_}, try_direction);
  for (std::size_t n = 0; n < neighbours.size(); ++n)
    if (!found[n]) wanted_.remove(signatures[n]);
  return found;
}

Expander& Rounder::expander() {
  if (!expander_) expander_.emplace(system_.cone, settings_);
  return *expander_;
}

Masks Rounder::neighbours(const Word* tight) {
  return expander().neighbours({tight, std::size_t(system_.words())});
}

std::optional<Entries> Rounder::row_of(const Word* tight) {
  const Ray& ray = expander().coordinates(tight);
  Entries row(system_.length() + 1);
  try {
    if (system_.rule.make_row(ray, row.data())) return row;
  } catch (const Overflow&) {
  }
  return std::nullopt;
}

}  // namespace facetcli::rounding
