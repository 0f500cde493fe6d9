// The facets of one problem that a search has met, and the roundings that are known between them.
// The caller says which are explained in other ways, and so drives the search level by level.
#pragma once

#include <mutex>
#include <unordered_map>

#include "rounding/packed_rows.hpp"
#include "rounding/rounder.hpp"
#include "walk/chain.hpp"
#include "walk/ray_set.hpp"
#include "walk/threads.hpp"

namespace facetcli::rounding {

struct Step {
  int child = -1, parent = -1;
  Recipe recipe = {};
};

// How a search that cannot afford all the neighbours of a facet picks some.
struct Budget {
  int most_excess;  // tight relations beyond the rank, with which they are still all found
  int most_tried, most_parents;
};

class RoundingGraph {
 public:
  static constexpr int kOpen = std::numeric_limits<int>::max();  // in place of a level

  RoundingGraph(System system, int most_denominator, Settings settings);

  const System& system() const { return system_; }
  Recipes& recipes() { return recipes_; }
  const Settings& settings() const { return settings_; }
  int size() const { return int(tight_sets_.size()); }
  Entries entries(int facet) const;

  // The number of a facet in normal form, whose entries have at most 32 bits.
  int add(const Entries& row);
  // A facet's level is the number of roundings in the longest chain of its derivation.
  std::vector<int>& levels() { return levels_; }
  const Step& step_to(int facet) const { return steps_[step_numbers_.at(facet)]; }

  // Once it holds every facet of a group problem: permutations of the cone's rows, which are a
  // group without its identity. They only save time.
  void use_symmetries(std::vector<Permutation> symmetries);
  // If the graph holds every facet: gives the next level to all open roundings of the
  // facets on this one, and returns them.
  std::vector<int> spread(int level, const Threads& threads);
  // Does the part of the next `spread` that starts from the facets which the last one has reached.
  // Meanwhile another thread may read rows and levels, and give that level to further facets.
  void look_ahead(const Threads& threads);
  // Without every facet: the facets of which any of these is a rounding. They are added to the
  // graph.
  std::vector<int> parents_of(std::span<const int> children, std::optional<Budget> budget,
                              const Threads& threads);
  const std::vector<Step>& known_steps_to(int child) const { return known_parents_.at(child); }
  // Gives the next level to those of these children that have a parent on this one.
  std::vector<int> adopt(std::span<const int> children, int level);

  // All the roundings of a facet. They are added to the graph.
  std::vector<Step> roundings_of(int parent);

  // How many facets it has gone forwards or back from, since it was last asked.
  long take_examined() { return examined_.exchange(0); }

 private:
  struct Parent {
    Entries row;
    Recipe recipe;
  };

  // The two rules, forwards and backwards.
  void offer_roundings(std::span<const int> parents, const Threads& threads);
  template <class Filter>
  std::vector<Parent> find_parents(int child, std::optional<Budget> budget, Filter is_wanted,
                                   Rounder& rounder) const;

  int find(const Word* tight) const;
  int excess_of(const Word* tight) const;
  int image(int facet, const Permutation& symmetry) const;
  bool is_preferred(const Step& step, const Step& other) const;
  void offer(const Step& step);
  std::vector<int> accept_offers(int level);

  System system_;
  Recipes recipes_;
  Settings settings_;
  std::atomic<bool> cancel_ = false;
  mutable std::atomic<long> examined_ = 0;
  RaySet tight_sets_;
  PackedRows rows_;
  std::vector<int> levels_;
  std::vector<int> step_numbers_;         // by facet
  std::vector<Step> steps_ = {Step()};    // the first is that of all facets that have none
  std::unordered_map<int, Step> offers_;  // the best step so far to each child of the next level
  std::mutex offering_;
  std::vector<bool> is_asked_;     // by `spread`
  std::vector<bool> is_followed_;  // its roundings have been offered
  std::vector<int> last_reached_;
  std::vector<Permutation> symmetries_;
  std::vector<int> orbits_;  // for each facet, the first of its orbit
  std::unordered_map<int, std::vector<Step>> known_parents_;
};

}  // namespace facetcli::rounding
