#include "rounding/graph.hpp"

#include <utility>

namespace facetcli::rounding {
namespace {

// Past it, following every recipe of a parent is quicker than finding all its neighbours.
constexpr int kMostExcessForNeighbours = 20;

bool is_cheaper_forwards(std::size_t parents, std::size_t open) { return parents < 4 * open; }

std::vector<const Word*> each_of(const Masks& masks, int words) {
  std::vector<const Word*> each;
  for (std::size_t at = 0; at < masks.size(); at += words) each.push_back(&masks[at]);
  return each;
}

// Keeps so many, in order: those with the most tight relations, and among equals the least.
void keep_most_degenerate(std::vector<const Word*>& masks, int words, std::size_t most) {
  std::vector<std::pair<int, const Word*>> ranked;
  for (const Word* mask : masks) ranked.emplace_back(count_bits(mask, words), mask);
  masks.resize(std::min(most, masks.size()));
  const auto is_before = [words](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first > b.first;
    return std::lexicographical_compare(a.second, a.second + words, b.second, b.second + words);
  };
  std::ranges::partial_sort(ranked, ranked.begin() + masks.size(), is_before);
  for (std::size_t k = 0; k < masks.size(); ++k) masks[k] = ranked[k].second;
}

}  // namespace

RoundingGraph::RoundingGraph(System system, int most_denominator, Settings settings)
    : system_(std::move(system)),
      recipes_(system_, most_denominator),
      settings_(settings),
      tight_sets_(system_.words()) {
  settings_.cancel = &cancel_;
}

Entries RoundingGraph::entries(int facet) const {
  Entries padded(system_.length() + 1);
  rows_.read(facet, std::span(padded).first(system_.length()));
  return padded;
}

// The number of the facet with this tight set, or -1.
int RoundingGraph::find(const Word* tight) const {
  const std::optional<Index> facet = tight_sets_.find(tight);
  return facet ? int(*facet) : -1;
}

// The number of tight relations beyond the rank.
int RoundingGraph::excess_of(const Word* tight) const {
  return count_bits(tight, system_.words()) - (system_.cone.dimension() - 1);
}

int RoundingGraph::add(const Entries& row) {
  const Masks tight = system_.tight_set(row);
  if (!tight_sets_.insert(tight.data())) return find(tight.data());
  rows_.push_back(std::span(row).first(system_.length()));
  levels_.push_back(kOpen);
  step_numbers_.push_back(0);
  return size() - 1;
}

// The mixed integer cut is preferred to other outer facets, and then the parent that comes first in
// a list.
bool RoundingGraph::is_preferred(const Step& step, const Step& other) const {
  const bool has_cut = step.recipe.outer == Recipe::kMixedIntegerCut;
  if (has_cut != (other.recipe.outer == Recipe::kMixedIntegerCut)) return has_cut;
  return rows_.is_less(step.parent, other.parent, system_.length());
}

// The best offer wins in whatever order they come, so any thread may make one.
void RoundingGraph::offer(const Step& step) {
  std::lock_guard lock(offering_);
  const auto [best, is_first] = offers_.try_emplace(step.child, step);
  if (!is_first && is_preferred(step, best->second)) best->second = step;
}

// Gives this level to the open facets that have an offer, and returns them.
std::vector<int> RoundingGraph::accept_offers(int level) {
  std::vector<int> reached;
  for (const auto& [child, step] : std::exchange(offers_, {})) {
    if (levels_[child] != kOpen) continue;
    levels_[child] = level;
    step_numbers_[child] = int(steps_.size());
    steps_.push_back(step);
    reached.push_back(child);
  }
  std::ranges::sort(reached);
  return reached;
}

// Of the facet under one of the symmetries, or -1.
int RoundingGraph::image(int facet, const Permutation& symmetry) const {
  Masks tight(system_.words());
  permute(symmetry, tight_sets_[facet], system_.words(), tight.data());
  return find(tight.data());
}

void RoundingGraph::use_symmetries(std::vector<Permutation> symmetries) {
  symmetries_ = std::move(symmetries);
  orbits_.assign(size(), -1);
  for (int facet = 0; facet < size(); ++facet) {
    if (orbits_[facet] >= 0) continue;
    orbits_[facet] = facet;
    for (const Permutation& symmetry : symmetries_) orbits_.at(image(facet, symmetry)) = facet;
  }
}

// Offers the steps from these parents to the children that are asked about.
// The images of a rounding are roundings with the same kind of outer facet, so one parent of each
// orbit is followed. `spread` finds the recipes of those images that are chosen.
void RoundingGraph::offer_roundings(std::span<const int> parents, const Threads& threads) {
  const auto orbit_of = [&](int facet) { return orbits_.empty() ? facet : orbits_[facet]; };
  std::vector<bool> is_parent(size()), has_parent(size()), has_asked(size());
  std::vector<int> followed;
  for (int parent : parents) {
    if (!has_parent[orbit_of(parent)]) followed.push_back(parent);
    is_parent[parent] = has_parent[orbit_of(parent)] = true;
  }
  for (int facet = 0; facet < size(); ++facet)
    if (is_asked_[facet]) has_asked[orbit_of(facet)] = true;
  const RaySet::View table = tight_sets_.view();
  const auto follow = [&](std::size_t k, Rounder& rounder) {
    ++examined_;
    const int parent = followed[k];
    const Word* own = tight_sets_[parent];
    const bool by_ends = excess_of(own) > kMostExcessForNeighbours;
    const FarEnds ends =
        by_ends ? rounder.far_ends(entries(parent)) : FarEnds{{}, rounder.neighbours(own)};
    std::vector<const Word*> tight_sets;
    std::vector<int> children;
    std::vector<std::optional<Recipe>> recipes;
    tight_sets_.find_each(*table, ends.tight_sets, [&](const Word* tight, auto child) {
      if (!child || !has_asked[orbit_of(*child)]) return;
      if (by_ends && !system_.span_an_edge(own, tight)) return;
      tight_sets.push_back(tight), children.push_back(*child);
      if (by_ends)
        recipes.push_back(ends.recipes[(tight - ends.tight_sets.data()) / system_.words()]);
    });
    if (!by_ends) recipes = rounder.recipes_for(entries(parent), tight_sets);
    for (std::size_t n = 0; n < children.size(); ++n) {
      if (!recipes[n]) continue;
      if (is_asked_[children[n]]) offer({children[n], parent, *recipes[n]});
      for (const Permutation& symmetry : symmetries_) {
        const Step step = {image(children[n], symmetry), image(parent, symmetry), *recipes[n]};
        if (is_asked_[step.child] && is_parent[step.parent]) offer(step);
      }
    }
  };
  threads.share<Rounder>(followed.size(), follow, system_, recipes_, settings_);
  for (int parent : parents) is_followed_[parent] = true;
}

// The facets of which this one is a rounding. `is_wanted` gets the number of each candidate, or -1.
// Explained facets tend to have many tight relations, so a budget is spent on those first.
template <class Filter>
std::vector<RoundingGraph::Parent> RoundingGraph::find_parents(int child,
                                                               std::optional<Budget> budget,
                                                               Filter is_wanted,
                                                               Rounder& rounder) const try {
  ++examined_;
  const Word* tight = tight_sets_[child];
  const int words = system_.words();
  const bool are_neighbours = !budget || excess_of(tight) <= budget->most_excess;
  const Masks ends =
      are_neighbours ? rounder.neighbours(tight) : rounder.far_ends(entries(child)).tight_sets;
  std::vector<const Word*> candidates = each_of(ends, words);
  if (budget) keep_most_degenerate(candidates, words, budget->most_tried);

  std::vector<Parent> parents;
  for (const Word* candidate : candidates) {
    settings_.check_cancel();
    if (budget && int(parents.size()) == budget->most_parents) break;
    const int known = find(candidate);
    if (!is_wanted(known)) continue;
    if (!are_neighbours && !system_.span_an_edge(tight, candidate)) continue;
    std::optional<Entries> row = known >= 0 ? entries(known) : rounder.row_of(candidate);
    if (!row) continue;
    if (const auto recipe = rounder.recipe_for(*row, tight))
      parents.push_back({std::move(*row), *recipe});
  }
  return parents;
} catch (const Overflow&) {  // its edges pass 64 bits: it is left without parents
  return {};
}

// It starts from the parents unless few facets are open.
std::vector<int> RoundingGraph::spread(int level, const Threads& threads) {
  is_asked_.assign(size(), false);
  is_followed_.resize(size());
  std::vector<int> parents, open;
  for (int facet = 0; facet < size(); ++facet) {
    if (levels_[facet] == level && !is_followed_[facet]) parents.push_back(facet);
    if (levels_[facet] == kOpen) open.push_back(facet);
  }
  for (int facet : open) is_asked_[facet] = true;
  const auto is_on_level = [&](int facet) {
    return facet >= 0 && levels_[facet] == level && !is_followed_[facet];
  };
  const auto go_back = [&](std::size_t k, Rounder& rounder) {
    for (const auto& [row, recipe] : find_parents(open[k], {}, is_on_level, rounder))
      offer({open[k], find(system_.tight_set(row).data()), recipe});
  };
  if (is_cheaper_forwards(parents.size(), open.size()))
    offer_roundings(parents, threads);
  else
    threads.share<Rounder>(open.size(), go_back, system_, recipes_, settings_);
  last_reached_ = accept_offers(level + 1);
  for (int facet : last_reached_) is_asked_[facet] = false;
  const auto find_recipe = [&](std::size_t k, Rounder& rounder) {
    Step& step = steps_[step_numbers_[last_reached_[k]]];
    step.recipe = rounder.recipe_for(entries(step.parent), tight_sets_[step.child]).value();
  };
  if (!symmetries_.empty())
    threads.share<Rounder>(last_reached_.size(), find_recipe, system_, recipes_, settings_);
  return last_reached_;
}

void RoundingGraph::look_ahead(const Threads& threads) {
  if (is_cheaper_forwards(last_reached_.size(), std::ranges::count(is_asked_, true)))
    offer_roundings(last_reached_, threads);
}

std::vector<int> RoundingGraph::parents_of(std::span<const int> children,
                                           std::optional<Budget> budget, const Threads& threads) {
  std::vector<int> fresh, parents;
  for (int child : children)
    if (!known_parents_.contains(child)) fresh.push_back(child);
  std::vector<std::vector<Parent>> found(fresh.size());
  const auto go_back = [&](std::size_t k, Rounder& rounder) {
    found[k] = find_parents(fresh[k], budget, [](int) { return true; }, rounder);
  };
  threads.share<Rounder>(fresh.size(), go_back, system_, recipes_, settings_);
  for (std::size_t k = 0; k < fresh.size(); ++k) {
    std::vector<Step>& steps = known_parents_[fresh[k]];
    for (const auto& [row, recipe] : found[k]) steps.push_back({fresh[k], add(row), recipe});
  }
  for (int child : children)
    for (const Step& step : known_parents_[child]) parents.push_back(step.parent);
  return parents;
}

std::vector<int> RoundingGraph::adopt(std::span<const int> children, int level) {
  for (int child : children)
    for (const Step& step : known_parents_[child])
      if (levels_[step.parent] == level) offer(step);
  return accept_offers(level + 1);
}

std::vector<Step> RoundingGraph::roundings_of(int parent) {
  Rounder rounder(system_, recipes_, settings_);
  const FarEnds ends = rounder.far_ends(entries(parent));
  std::vector<Step> steps;
  for (std::size_t k = 0; k < ends.recipes.size(); ++k) {
    const Word* end = &ends.tight_sets[k * system_.words()];
    if (!system_.span_an_edge(tight_sets_[parent], end)) continue;
    if (const auto child = rounder.row_of(end))
      steps.push_back({add(*child), parent, ends.recipes[k]});
  }
  return steps;
}

}  // namespace facetcli::rounding
