#include <nanobind/stl/array.h>

#include "python/arrays.hpp"
#include "rounding/graph.hpp"

namespace facetcli {
namespace {

using rounding::RoundingGraph;

std::span<const int> facets_of(const RoundingGraph& graph, const List<int>& facets) {
  for (int facet : span_of(facets)) require(0 <= facet && facet < graph.size(), "no such facet");
  return span_of(facets);
}

int add_row(RoundingGraph& graph, const std::vector<std::int32_t>& row) {
  require(int(row.size()) == graph.system().length(), "the row has another length");
  rounding::Entries entries(row.size() + 1);
  std::ranges::copy(row, entries.begin());
  return graph.add(entries);
}

// The child, the parent, the outer facet, and λ and μ for the parent's own row, as fractions.
auto described(const RoundingGraph& graph, const rounding::Step& step) {
  require(step.parent >= 0, "no rounding is known to give this facet");
  const rounding::Levelled parent(graph.system(), graph.entries(step.parent));
  const rounding::Recipe& recipe = step.recipe;
  const Big mu_denominator = Big(recipe.mu_denominator) * parent.divisor;
  const Big lambda =
      recipe.lambda * mu_denominator - Big(recipe.mu) * parent.tilt * recipe.lambda_denominator;
  const Big lambda_denominator = mu_denominator * recipe.lambda_denominator;
  return std::tuple(step.child, step.parent, recipe.outer, std::pair(lambda, lambda_denominator),
                    std::pair(Big(recipe.mu), mu_denominator));
}

nb::list each_described(const RoundingGraph& graph, const std::vector<rounding::Step>& steps) {
  nb::list all;
  for (const rounding::Step& step : steps) all.append(described(graph, step));
  return all;
}

}  // namespace

void bind_rounding(nb::module_& module) {
  using rounding::Budget, rounding::Relation, rounding::System;
  nb::class_<Relation>(module, "RoundingRelation").def(nb::init<std::array<int, 3>, int, bool>());
  nb::class_<Budget>(module, "RoundingBudget").def(nb::init<int, int, int>());
  nb::class_<System>(module, "RoundingSystem")
      .def("__init__",
           [](System* self, Cone cone, std::vector<Relation> relations, std::vector<SparseRow> lift,
              rounding::Entries steps, int modulus, std::vector<int> levelled, bool drop_zero_rhs,
              std::vector<rounding::Entries> characters) {
             const RowRule rule = {lift, steps, levelled, drop_zero_rhs};
             new (self) System{cone, relations, rule, modulus, characters};
           });

  auto graph = nb::class_<RoundingGraph>(module, "RoundingGraph");
  graph.attr("OPEN") = RoundingGraph::kOpen;
  graph.def(nb::init<System, int, Settings>())
      .def("__len__", &RoundingGraph::size)
      .def("add_outer",
           [](RoundingGraph& self, int order, int rhs_index,
              const std::vector<std::vector<int>>& facets) {
             self.recipes().add_outer(order, rhs_index, facets);
           })
      .def("use_symmetries",
           [](RoundingGraph& self, std::vector<Permutation> symmetries) {
             std::vector<int> rows(self.system().cone.size());
             std::iota(rows.begin(), rows.end(), 0);
             for (const Permutation& symmetry : symmetries)
               require(std::ranges::is_permutation(symmetry, rows), "no permutation of the rows");
             self.use_symmetries(std::move(symmetries));
           })
      .def("add_row", &add_row)
      .def("add_rows",
           [](RoundingGraph& self, const RowArray& rows) {
             return for_each_row(rows, [&](const auto& row) { return add_row(self, row); });
           })
      .def("row",
           [](const RoundingGraph& self, int facet) {
             auto row = self.entries(facet);
             row.pop_back();
             return nb::tuple(nb::cast(row));
           })
      .def("rows",
           [](const RoundingGraph& self, const List<int>& facets) {
             return rows_with(span_of(facets), self.system().length(),
                              [&](int facet) { return self.entries(facet); });
           })
      .def("levels",
           [](RoundingGraph& self, const List<int>& facets) {
             std::vector<int> levels;
             for (int facet : facets_of(self, facets)) levels.push_back(self.levels()[facet]);
             return array_of(levels);
           })
      .def("set_level",
           [](RoundingGraph& self, const List<int>& facets, int level) {
             for (int facet : facets_of(self, facets)) self.levels()[facet] = level;
           })
      .def("step_to", [](const RoundingGraph& self,
                         int facet) { return described(self, self.step_to(facet)); })
      .def("inputs_of",
           [](const RoundingGraph& self, const List<int>& facets) {
             std::vector<int> parents, outers;
             for (int facet : facets_of(self, facets)) {
               parents.push_back(self.step_to(facet).parent);
               outers.push_back(self.step_to(facet).recipe.outer);
             }
             return std::pair(array_of(parents), array_of(outers));
           })
      .def("spread",
           [](RoundingGraph& self, int level, int jobs, const nb::callable& poll) {
             return array_of(unlocked(self.settings(), jobs, poll, [&](const Threads& threads) {
               return self.spread(level, threads);
             }));
           })
      .def("take_examined", &RoundingGraph::take_examined)
      .def("look_ahead",
           [](RoundingGraph& self, int jobs, const nb::callable& poll) {
             unlocked(self.settings(), jobs, poll,
                      [&](const Threads& threads) { self.look_ahead(threads); });
           })
      .def(
          "parents_of",
          [](RoundingGraph& self, const List<int>& children, std::optional<Budget> budget, int jobs,
             const nb::callable& poll) {
            const auto own = facets_of(self, children);
            return array_of(unlocked(self.settings(), jobs, poll, [&](const Threads& threads) {
              return self.parents_of(own, budget, threads);
            }));
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def("adopt",
           [](RoundingGraph& self, const List<int>& children, int level) {
             return array_of(self.adopt(facets_of(self, children), level));
           })
      .def("steps_to",
           [](RoundingGraph& self, int child, const nb::callable& poll) {
             require(0 <= child && child < self.size(), "no such facet");
             unlocked(self.settings(), 1, poll,
                      [&](const Threads& threads) { self.parents_of({&child, 1}, {}, threads); });
             return each_described(self, self.known_steps_to(child));
           })
      .def("roundings_of", [](RoundingGraph& self, int parent) {
        return each_described(self, self.roundings_of(parent));
      });
}

}  // namespace facetcli
