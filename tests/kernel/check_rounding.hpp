// Rounding on C(15,14), forwards and backwards.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <thread>

#include "expect.hpp"
#include "rounding/graph.hpp"

namespace facetcli::rounding {

// C(n,n-1) for an odd n. The coordinates are half the right-hand side, and π_i
// for 2i < n - 1.
inline System odd_group(int n) {
  const int r = n - 1, dimension = r / 2, absent = n;
  System system = {};
  system.modulus = n;
  for (int k = 0; k < n; ++k) {
    auto& values = system.characters.emplace_back();
    for (int j = 1; j <= n; ++j) values.push_back(k * std::min(j, n - 1) % n);
  }
  for (int i = 1; i <= n; ++i) {
    const int element = std::min(i, r);
    system.rule.defining_row.push_back(element);
    if (element == r)
      system.rule.lift.push_back({{0, 2}});
    else if (element > dimension)
      system.rule.lift.push_back({{0, 2}, {r - element, -1}});
    else
      system.rule.lift.push_back({{element % dimension, 1}});
  }
  system.cone.inner.assign(dimension, 1);
  std::set<SparseRow> seen = {{}};
  for (int i = 1; i < n; ++i) {
    for (int j = i; j < n; ++j) {
      const int k = (i + j) % n;
      if (k == 0) continue;
      std::map<int, long> sum;
      for (auto [element, sign] : {std::pair(i, 1), {j, 1}, {k, -1}})
        for (auto [column, factor] : system.rule.lift[element - 1]) sum[column] += sign * factor;
      std::erase_if(sum, [](const auto& term) { return term.second == 0; });
      const SparseRow row(sum.begin(), sum.end());
      if (!seen.insert(row).second) continue;
      system.cone.rows.push_back(row);
      system.relations.push_back({{i - 1, j - 1, absent}, k - 1, true});
    }
  }
  return system;
}

// All the facets, with the mixed integer cut as the only one that is explained.
inline std::unique_ptr<RoundingGraph> whole_graph(int n, Settings settings) {
  auto graph = std::make_unique<RoundingGraph>(odd_group(n), 24, settings);
  graph->recipes().add_outer(7, 6, {{4, 8, 5, 2, 6, 10}, {6, 5, 4, 3, 2, 8}});
  graph->recipes().add_outer(5, 5, {{2, 1, 3, 2, 4}});
  Entries cut = graph->system().defining_row();
  cut.push_back(0);
  graph->add(cut);
  graph->levels()[0] = 0;
  const System& system = graph->system();
  Rounder rounder(system, graph->recipes(), settings);
  for (int facet = 0; facet < graph->size(); ++facet) {
    const Masks neighbours = rounder.neighbours(system.tight_set(graph->entries(facet)).data());
    for (std::size_t at = 0; at < neighbours.size(); at += system.words())
      graph->add(rounder.row_of(&neighbours[at]).value());
  }
  return graph;
}

inline void check_packed_rows() {
  const Entries row = {0, -1, 63, 64, -64, -65, 8191, 8192, 2147483647, -2147483647};
  PackedRows rows;
  for (int copy = 0; copy < 2; ++copy) rows.push_back(row);
  Entries second(row.size());
  rows.read(1, second);
  expect(second == row, "a packed row reads back");
}

inline void check_rounding() {
  check_packed_rows();
  const auto forwards = whole_graph(15, {}), backwards = whole_graph(15, {.portable = true});
  const auto within_budget = whole_graph(15, {});
  expect(forwards->size() == 68, "the neighbours lead to every facet of C(15,14)");
  std::vector<int> all(forwards->size());
  std::iota(all.begin(), all.end(), 0);
  backwards->parents_of(all, {}, {3, backwards->settings(), kIdle});
  within_budget->parents_of(all, Budget{4, 12, 3}, {2, within_budget->settings(), kIdle});
  for (int level = 0; level < 3; ++level) {
    const std::vector<int> reached = forwards->spread(level, {4, forwards->settings(), kIdle});
    std::jthread ahead([&] { forwards->look_ahead({2, forwards->settings(), kIdle}); });
    backwards->adopt(all, level);
    const auto has_that_parent = [&](int child) {
      return forwards->step_to(child).parent == backwards->step_to(child).parent;
    };
    expect(!reached.empty() && forwards->levels() == backwards->levels() &&
               std::ranges::all_of(reached, has_that_parent),
           "both searches choose the same roundings");
  }
  const auto is_a_rounding = [&](const Step& step) {
    return std::ranges::count(forwards->roundings_of(step.parent), step.child, &Step::child) > 0;
  };
  std::vector<Step> steps;
  for (int child : all)
    std::ranges::copy(within_budget->known_steps_to(child), std::back_inserter(steps));
  expect(!steps.empty() && std::ranges::all_of(steps, is_a_rounding),
         "a search within a budget finds only roundings");
  const auto has_the_same_roundings = [&](int parent) {
    return std::ranges::equal(forwards->roundings_of(parent), backwards->roundings_of(parent), {},
                              &Step::child, &Step::child);
  };
  expect(std::ranges::all_of(all, has_the_same_roundings),
         "the portable code finds the same roundings");
}

}  // namespace facetcli::rounding
