#include "rounding/rounder.hpp"

namespace facetcli::rounding {

void Rounder::find_slacks(const Entries& parent) {
  slacks_.resize(system_.relations.size());
  tight_numbers_.resize(slacks_.size());
  std::size_t count = 0;
  for (int i = 0; i < int(slacks_.size()); ++i) {
    tight_numbers_[count] = i;
    count += (slacks_[i] = system_.relations[i].slack(parent)) == 0;
  }
  tight_numbers_.resize(count);
  tight_.clear();
  for (int i : tight_numbers_) tight_.push_back(system_.relations[i]);
}

FarEnds Rounder::far_ends(const Entries& parent) {
  find_slacks(parent);
  const int most_lost = int(tight_.size()) - (system_.cone.dimension() - 2);
  Ends ends(system_, slacks_, most_lost, settings_.portable);
  const auto add = [&](const Recipe& recipe, const Entries& delta) {
    ends.add(recipe, delta);
    return true;
  };
  most_lost_.assign(tight_.size(), most_lost);
  directions_.for_each(parent, {tight_, 1, most_lost_}, add);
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
  most_lost_.assign(kept.size(), 0);
  directions_.for_each(
      parent, {kept, 0, most_lost_}, [&](const Recipe& recipe, const Entries& delta) {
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
  const std::vector<Signature> signatures = order_by_losses(neighbours);
  for (Signature signature : signatures) wanted_.add(signature);
  std::size_t left = neighbours.size();
  const auto try_direction = [&](const Recipe& recipe, const Entries& delta) {
    Signature signature = 0;
    changes_.resize(tight_.size());
    for (std::size_t k = 0; k < tight_.size(); ++k) {
      changes_[k] = tight_[k].slack(delta);
      if (changes_[k] < 0) return true;
      signature += changes_[k] > 0 && tight_[k].is_additive ? weight_of(k) : 0;
    }
    for (auto at = signatures.begin();
         (at = std::find(at, signatures.end(), signature)) != signatures.end(); ++at) {
      const std::size_t n = at - signatures.begin();
      bool is_its_edge = !found[n];
      for (std::size_t k = 0; k < tight_.size() && is_its_edge; ++k)
        is_its_edge = (changes_[k] == 0) == has_bit(neighbours[n], tight_numbers_[k]);
      if (!is_its_edge) continue;
      found[n] = recipe;
      wanted_.remove(signature);
      --left;
    }
    return left > 0;
  };
  directions_.for_each(parent, {tight_, 1, most_lost_, &wanted_}, try_direction);
  for (std::size_t n = 0; n < neighbours.size(); ++n)
    if (!found[n]) wanted_.remove(signatures[n]);
  return found;
}

// Puts the tight relations in an order in which no neighbour loses many of the first, and notes the
// most that any has lost up to each. Most recipes lose more than that within a few relations.
// Returns the signature of each neighbour.
std::vector<Signature> Rounder::order_by_losses(std::span<const Word* const> neighbours) {
  const int words = words_for(int(neighbours.size())), count = int(tight_.size());
  losers_.assign(std::size_t(count) * words, 0);
  std::vector<std::pair<int, int>> waiting(count);  // how many lose it, and its place
  for (int k = 0; k < count; ++k) {
    for (std::size_t n = 0; n < neighbours.size(); ++n)
      losers_[k * words + n / 64] |= Word(!has_bit(neighbours[n], tight_numbers_[k])) << n % 64;
    waiting[k] = {count_bits(&losers_[k * words], words), k};
  }
  std::ranges::sort(waiting);
  const std::vector<int> numbers = tight_numbers_;
  std::vector<Signature> signatures(neighbours.size());
  std::vector<int> lost(neighbours.size());
  Masks at_the_most(words, ~Word(0));  // the neighbours that have lost as many as any
  const auto is_free = [&](std::pair<int, int> next) {
    Word shared = 0;
    for (int w = 0; w < words; ++w) shared |= losers_[next.second * words + w] & at_the_most[w];
    return !shared;
  };
  most_lost_.clear();
  for (int k = 0, most = 0; k < count; ++k) {
    const auto next = std::find_if(waiting.begin() + k, waiting.end(), is_free);
    if (next == waiting.end())
      ++most, std::ranges::fill(at_the_most, 0);
    else
      std::rotate(waiting.begin() + k, next, next + 1);
    tight_numbers_[k] = numbers[waiting[k].second];
    tight_[k] = system_.relations[tight_numbers_[k]];
    const Signature weight = tight_[k].is_additive ? weight_of(k) : 0;
    for_each_bit(&losers_[waiting[k].second * words], words, [&](int n) {
      signatures[n] += weight;
      at_the_most[n / 64] |= Word(++lost[n] == most) << n % 64;
    });
    most_lost_.push_back(most);
  }
  return signatures;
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
