#include <nanobind/stl/array.h>

#include "explain/search.hpp"
#include "python/arrays.hpp"

namespace facetcli {
namespace {

constexpr std::size_t kSearchesUnchecked = 4096;  // between looks for Ctrl-C

// The parts of a search, at addresses that they can refer to.
struct FacetGraph {
  FacetGraph(int most_detours, std::vector<int> later_ranks)
      : search(graph, routes, most_detours),
        narrow_search(graph, routes, most_detours, std::move(later_ranks)) {}

  auto add_facets(int problem, const RowArray& rows, const List<std::uint32_t>& possible) {
    const std::size_t count = rows.shape(1);
    require(rows.shape(0) == graph.problem(problem).rows.length(), "the rows have another length");
    require(possible.size() == count, "each row needs its possible moves");
    auto facets = new_array<int>({count});
    auto are_new = new_array<bool>({count});
    std::vector<std::int32_t> row;
    for (std::size_t k = 0; k < count; ++k) {
      RowSet::Place place = {Arc::kTooLarge, false};
      if (copy_row(rows, k, row)) place = graph.add_facet(problem, row, possible(k));
      facets.data()[k] = place.number;
      are_new.data()[k] = place.is_new;
    }
    return std::pair(facets, are_new);
  }

  auto rows(int problem, const List<int>& facets) const {
    const RowSet& set = graph.problem(problem).rows;
    return rows_with(span_of(facets), set.length(), [&](int facet) {
      require(has(facet) && graph[facet].problem == problem, "no facet of this problem");
      return set[graph[facet].row];
    });
  }

  void set_steps(int move, const List<int>& facets, const List<int>& tails, const List<int>& heads,
                 const List<int>& labels) {
    require(heads.size() == tails.size() && labels.size() == tails.size(), "an arc lacks a part");
    std::vector<Arc> arcs(tails.size());
    for (std::size_t k = 0; k < arcs.size(); ++k) {
      require(heads(k) >= Arc::kTooLarge && heads(k) < graph.size(), "an arc leads nowhere");
      arcs[k] = {heads(k), labels(k)};
    }
    graph.set_steps(move, span_of(facets), span_of(tails), arcs);
  }

  // For each facet its route, or why it has none, and its families if they are wanted.
  auto search_from(const List<int>& facets, bool with_families, bool is_narrow) {
    auto answers = new_array<int>({facets.size()});
    auto families = new_array<Families>({facets.size()});
    for (std::size_t k = 0; k < facets.size(); ++k) {
      if (k % kSearchesUnchecked == 0) check_signals();
      families.data()[k] = 0;
      const int trouble = with_families ? search.find_families(facets(k), families.data()[k]) : 0;
      const int route = (is_narrow ? narrow_search : search).best_route(facets(k));
      answers.data()[k] = trouble ? std::min(trouble, route) : route;
    }
    return std::pair(answers, families);
  }

  nb::list take_requests() {
    nb::list requests;
    for (const auto& [wanted, facets] : graph.take_requests())
      requests.append(nb::make_tuple(wanted.first, wanted.second, array_of(facets)));
    return requests;
  }

  bool has(int facet) const { return 0 <= facet && facet < graph.size(); }

  Graph graph;
  Routes routes;
  GraphSearch search, narrow_search;  // with all the classes, and without the later ones
};

}  // namespace

void bind_explain(nb::module_& module) {
  nb::class_<Move>(module, "Move").def(nb::init<int, bool, std::array<bool, 2>, bool, Families>());

  auto graph = nb::class_<FacetGraph>(module, "FacetGraph");
  graph.attr("FINISHED") = Arc::kFinished;
  graph.attr("TOO_LARGE") = Arc::kTooLarge;
  graph.attr("WAITING") = GraphSearch::kWaiting;
  graph.attr("DECLINED") = GraphSearch::kDeclined;
  graph.def(nb::init<int, std::vector<int>>())
      .def("add_problem",
           [](FacetGraph& self, std::size_t length, long size, int unexplained,
              std::vector<Move> moves) {
             return self.graph.add_problem({RowSet(length), size, unexplained, std::move(moves)});
           })
      .def("add_ending",
           [](FacetGraph& self, long open_size, int length, std::vector<int> ranks) {
             return self.routes.add_ending({open_size, length, std::move(ranks)});
           })
      .def("add_facets", &FacetGraph::add_facets)
      .def("add_seed",
           [](FacetGraph& self, const List<int>& facets, int ending, Families family) {
             for (int facet : span_of(facets)) self.graph.add_seed(facet, ending, family);
           })
      .def("rows", &FacetGraph::rows)
      .def("set_steps", &FacetGraph::set_steps)
      .def("search_from", &FacetGraph::search_from)
      .def("take_requests", &FacetGraph::take_requests)
      .def("route", [](const FacetGraph& self, int route) {
        return std::pair(self.routes[route].step, self.routes[route].rest);
      });
}

}  // namespace facetcli
