#include "optimize/cheapest.hpp"
#include "optimize/face.hpp"
#include "optimize/growing_simplex.hpp"
#include "optimize/simplex.hpp"
#include "python/binding.hpp"

namespace facetcli {
namespace {

const std::function<void()> kPoll = check_signals;

struct Optimum {
  Big value;
  Point point;
  int dimension = -1;
  std::vector<bool> used;
  std::vector<Point> points;
};

template <class Number, class Graph>
ShortestPaths<Number, Graph> paths_in(const Graph& graph, const std::vector<Big>& costs) {
  if (int(costs.size()) != graph.variables())
    throw std::invalid_argument("one cost for each variable");
  if (!graph.acyclic() && std::ranges::any_of(costs, [](const Big& cost) { return cost < 0; }))
    throw std::invalid_argument("a negative cost");
  return {graph, narrowed<Number>(costs), kPoll};
}

template <class Graph>
Optimum minimise(const Graph& graph, const std::vector<Big>& costs, const std::optional<Big>& level,
                 int least_nullity, bool certificate) {
  return widening([&]<class Number>(Number) {
    const auto paths = paths_in<Number>(graph, costs);
    require(paths.reaches(graph.target), "no path reaches the target");
    Optimum optimum;
    optimum.value = to_big(paths.distance[graph.target]);
    optimum.point = paths.best_point();
    if (level != optimum.value) return optimum;
    const OptimalFace<Number, Graph> face(paths, least_nullity, kPoll);
    optimum.dimension = face.dimension;
    optimum.used = face.used;
    if (certificate && graph.variables() - face.dimension == least_nullity)
      optimum.points = face.spanning_points();
    return optimum;
  });
}

std::vector<std::optional<Big>> distances(const SumGraph& graph, const std::vector<Big>& costs) {
  return widening([&]<class Number>(Number) {
    const auto paths = paths_in<Number>(graph, costs);
    std::vector<std::optional<Big>> result(graph.addition.size());
    for (int state = 0; state < graph.addition.size(); ++state)
      if (paths.reaches(state)) result[state] = to_big(paths.distance[state]);
    return result;
  });
}

template <class Graph>
void def_minimise(nb::class_<Graph>& type) {
  type.def("minimise", &minimise<Graph>, nb::arg("costs"), nb::arg("level").none(),
           nb::arg("least_nullity"), nb::arg("certificate"));
}

}  // namespace

void bind_optimize(nb::module_& module) {
  nb::class_<Optimum>(module, "Optimum")
      .def_ro("value", &Optimum::value)
      .def_ro("point", &Optimum::point)
      .def_ro("dimension", &Optimum::dimension)
      .def_ro("used", &Optimum::used)
      .def_ro("points", &Optimum::points);

  def_minimise(nb::class_<SumGraph>(module, "SumGraph")
                   .def(nb::init<Addition, std::vector<int>, int, int>())
                   .def("distances", &distances));
  def_minimise(nb::class_<PackingGraph>(module, "PackingGraph")
                   .def(nb::init<const std::vector<long>&, long, std::size_t>()));

  module.def("cheapest_in_group",
             [](const std::vector<long>& moduli, const std::vector<GroupItem>& items,
                const std::vector<long>& target, long most_steps) {
               return cheapest_in_group(moduli, items, target, most_steps, kPoll);
             });
  module.def("cheapest_in_integers", [](const std::vector<RowItem>& items, const Big& room,
                                        bool is_exact, const Big& most_copies, long most_states) {
    return cheapest_in_integers(items, room, is_exact, most_copies, most_states, kPoll);
  });

  nb::class_<Proposal>(module, "Proposal")
      .def_ro("basis", &Proposal::basis)
      .def_ro("ray", &Proposal::ray)
      .def_ro("margin", &Proposal::margin)
      .def_ro("error", &Proposal::error);
  nb::class_<Simplex>(module, "Simplex")
      .def(nb::init<std::vector<SparseRow>, int, int, int, double, bool>())
      .def("minimise", [](const Simplex& self, const std::vector<double>& costs) {
        nb::gil_scoped_release release;
        return self.minimise(costs, kPoll);
      });
  nb::class_<GrowingSimplex>(module, "GrowingSimplex")
      .def(nb::init<std::vector<double>, double>())
      .def("add", [](GrowingSimplex& self, const std::vector<std::vector<long>>& rows) {
        return self.add(rows, kPoll);
      })
      .def("point", &GrowingSimplex::point)
      .def("basis", &GrowingSimplex::basis);
}

}  // namespace facetcli
