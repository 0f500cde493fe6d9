#include "exact/knapsack_faces.hpp"
#include "exact/cone.hpp"
#include "exact/lifting.hpp"
#include "exact/relations.hpp"
#include "python/binding.hpp"

namespace facetcli {
namespace {

using BigRow = std::vector<std::pair<int, Big>>;

std::vector<BigRow> null_space(int size, const std::vector<SparseRow>& equations) {
  return widening([&]<class Number>(Number) {
    Eliminator<Number> system(size);
    for (const SparseRow& equation : equations) system.add(terms_of<Number>(equation));
    const std::vector<int> free = system.parameters();
    std::vector<BigRow> values(size);
    for (int unknown = 0; unknown < size; ++unknown)
      for (const auto& term : system.value(unknown))
        values[unknown].emplace_back(std::ranges::lower_bound(free, term.index) - free.begin(),
                                     to_big(term.coefficient));
    return values;
  });
}

void require_length(const Addition& addition, const std::vector<Big>& f) {
  require(has_all_values(addition, f.size()), "the function has too few values");
}

}  // namespace

void bind_exact(nb::module_& module) {
  module.def("faces_that_keep",
             [](std::vector<long> weights, long capacity, std::vector<long> row) {
               const int count = int(weights.size());
               const TightPackings packings(std::move(weights), capacity, std::move(row));
               std::vector<std::vector<int>> items(2);
               for (int j = 0; j < count; ++j)
                 for (bool is_packed : {false, true})
                   if (packings.is_facet_where(j, is_packed)) items[is_packed].push_back(j);
               return items;
             });
  module.def("null_space", &null_space);

  using Function = const std::vector<Big>&;
  nb::class_<Addition>(module, "Addition")
      .def(nb::init<std::vector<int>, std::vector<int>>())
      .def("sums_with",
           [](const Addition& self, int element) {
             require(0 <= element && element < self.size(), "no such element");
             std::vector<int> sums;
             for (int code : self.codes) sums.push_back(self.plus_code(element, code));
             return sums;
           })
      .def("is_subadditive",
           [](const Addition& self, Function f) {
             require_length(self, f);
             return widening([&]<class N>(N) { return is_subadditive(self, narrowed<N>(f)); });
           })
      .def("lifted",
           [](const Addition& self, int target, const BigRow& known, const Big& rhs) {
             require(0 < target && target < self.size(), "no such element");
             return widening([&]<class N>(N) {
               Lifting<N> lifting(self, target, N(rhs));
               for (const auto& [element, value] : known) {
                 require(0 < element && element < self.size(), "no such element");
                 lifting.add(element, N(value));
               }
               return lifting.is_tight() ? lifting.whole() : std::vector<Big>();
             });
           })
      .def("is_rigid",
           [](const Addition& self, Function f, int nullity) {
             require_length(self, f);
             return widening([&]<class N>(N) { return is_rigid(self, narrowed<N>(f), nullity); });
           })
      .def("least_multiple", [](const Addition& self, Function f, Function base) {
        require_length(self, f);
        require_length(self, base);
        return widening(
            [&]<class N>(N) { return least_multiple(self, narrowed<N>(f), narrowed<N>(base)); });
      });
}

}  // namespace facetcli
