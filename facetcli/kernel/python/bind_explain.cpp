#include <nanobind/stl/array.h>
#include <nanobind/stl/shared_ptr.h>

#include "explain/search.hpp"
#include "explain/sieve.hpp"
#include "python/arrays.hpp"

namespace facetcli {
namespace {

constexpr std::size_t kSearchesUnchecked = 4096;  // between looks for Ctrl-C

using Seeds = std::vector<std::pair<int, Families>>;  // each with its ending and its family
// A source, the positions from which its entries come, and the caller's number for the step.
using Renumbering = std::tuple<int, std::vector<int>, int>;

std::vector<int> in_place(std::size_t length) {
  std::vector<int> positions(length);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

// Calls visit(number, row, the theorems that it passes) for each row. One that does not fit is
// empty.
template <class Visit>
void sift(const Sieve& sieve, const RowArray& rows, bool portable, Visit visit) {
  require(int(rows.shape(0)) == sieve.length(), "the rows have another length");
  SievedRows block(sieve.length());
  const std::vector<int> positions = in_place(sieve.length());
  std::array<std::vector<std::int32_t>, kLanes> own;
  for (std::size_t first = 0; first < rows.shape(1); first += kLanes) {
    const int count = int(std::min<std::size_t>(kLanes, rows.shape(1) - first));
    for (int lane = 0; lane < count; ++lane) {
      const bool fits = copy_row(rows, first + lane, own[lane]);
      block.set(lane, own[lane]);
      if (!fits) own[lane].clear();
    }
    const Sieve::Passed passed = block.passed(sieve, positions, portable);
    for (int lane = 0; lane < count; ++lane) visit(first + lane, own[lane], passed[lane]);
  }
}

// The parts of a search, at addresses that they can refer to.
struct FacetGraph {
  // The bits of a sieve are those of the seeds, and then those of the moves.
  struct Screening {
    Seeds seeds;
    std::shared_ptr<const Sieve> sieve;
    long screened = 0;
  };

  FacetGraph(int most_detours, std::vector<int> later_ranks, bool every_seed)
      : search(graph, routes, most_detours),
        narrow_search(graph, routes, most_detours, std::move(later_ranks)),
        wants_every_seed(every_seed) {}

  void add_problem(long size, int unexplained, std::vector<Move> moves, Seeds seeds,
                   std::shared_ptr<const Sieve> sieve) {
    require(seeds.size() + moves.size() <= 64, "too many theorems");
    graph.add_problem({RowSet(sieve->length()), size, unexplained, std::move(moves)});
    screenings.push_back({std::move(seeds), std::move(sieve)});
  }

  int add_facet(int problem, RowSet::Row row, Theorems passed, const nb::callable& recognises) {
    const Seeds& seeds = screenings[problem].seeds;
    const auto [facet, is_new] = graph.add_facet(problem, row, passed >> seeds.size());
    if (!is_new) return facet;
    entries += long(row.size());
    nb::object as_tuple;
    for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
      if (!(passed >> seed & 1)) continue;
      if (!as_tuple) as_tuple = tuple_of(row);
      if (!nb::cast<bool>(recognises(problem, seed, as_tuple))) continue;
      graph.add_seed(facet, seeds[seed].first, seeds[seed].second);
      if (!wants_every_seed) break;
    }
    return facet;
  }

  auto add_facets(int problem, const RowArray& rows, const nb::callable& recognises) {
    auto facets = new_array<int>({rows.shape(1)});
    screenings.at(problem).screened += long(rows.shape(1));
    sift(*screenings[problem].sieve, rows, false, [&](std::size_t k, auto& row, Theorems passed) {
      facets.data()[k] = row.empty() ? Arc::kTooLarge : add_facet(problem, row, passed, recognises);
    });
    return facets;
  }

  // Gives facets of one problem their steps by a closed move that only permutes entries.
  // Most images are dead ends: no other theorem's screen lets them pass. Those are left out, which
  // keeps the graph about as small as the list.
  void set_renumberings(int move, const List<int>& facets, const std::vector<Renumbering>& ways,
                        const nb::callable& recognises) {
    require(facets.size() > 0 && has(facets(0)), "no such facet");
    const int problem = graph[facets(0)].problem, length = screenings[problem].sieve->length();
    for (const auto& [source, positions, _] : ways) {
      require(screenings.at(source).sieve->length() == length && int(positions.size()) == length &&
                  std::ranges::min(positions) >= 0 && std::ranges::max(positions) < length,
              "no renumbering");
      screenings[source].screened += long(facets.size());
    }
    const Theorems others = ~(Theorems(1) << (screenings[problem].seeds.size() + move));
    SievedRows block(length);
    std::vector<std::int32_t> image(length);
    std::vector<int> tails;
    std::vector<Arc> arcs;
    for (int first = 0; first < int(facets.size()); first += kLanes) {
      const int count = std::min(kLanes, int(facets.size()) - first);
      for (int lane = 0; lane < count; ++lane)
        block.set(lane, row_of(problem, facets(first + lane)));
      for (const auto& [source, positions, label] : ways) {
        const Sieve::Passed passed = block.passed(*screenings[source].sieve, positions);
        for (int lane = 0; lane < count; ++lane) {
          if (!(passed[lane] & others)) continue;
          const RowSet::Row row = row_of(problem, facets(first + lane));
          for (int entry = 0; entry < length; ++entry) image[entry] = row[positions[entry]];
          tails.push_back(first + lane);
          arcs.push_back({add_facet(source, image, passed[lane], recognises), label});
        }
      }
    }
    graph.set_steps(move, span_of(facets), tails, arcs);
  }

  RowSet::Row row_of(int problem, int facet) const {
    require(has(facet) && graph[facet].problem == problem, "no facet of this problem");
    return graph.problem(problem).rows[graph[facet].row];
  }

  auto rows(int problem, const List<int>& facets) const {
    return rows_with(span_of(facets), graph.problem(problem).rows.length(),
                     [&](int facet) { return row_of(problem, facet); });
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

  std::vector<std::pair<int, long>> take_screened() {
    std::vector<std::pair<int, long>> counts;
    for (int problem = 0; problem < int(screenings.size()); ++problem)
      if (const long count = std::exchange(screenings[problem].screened, 0))
        counts.emplace_back(problem, count);
    return counts;
  }

  bool has(int facet) const { return 0 <= facet && facet < graph.size(); }

  Graph graph;
  Routes routes;
  GraphSearch search, narrow_search;  // with all the classes, and without the later ones
  bool wants_every_seed;              // of a facet, or only the first
  std::vector<Screening> screenings;  // by problem
  long entries = 0;
};

}  // namespace

void bind_explain(nb::module_& module) {
  nb::class_<Move>(module, "Move").def(nb::init<int, bool, std::array<bool, 2>, bool, Families>());

  nb::class_<Sieve>(module, "Sieve")
      .def(nb::init<int, Sieve::Screens>())
      .def("passed", [](const Sieve& self, const RowArray& rows, bool portable) {
        auto all = new_array<Theorems>({rows.shape(1)});
        sift(self, rows, portable,
             [&](std::size_t k, auto&, Theorems own) { all.data()[k] = own; });
        return all;
      });

  auto graph = nb::class_<FacetGraph>(module, "FacetGraph");
  graph.attr("FINISHED") = Arc::kFinished;
  graph.attr("TOO_LARGE") = Arc::kTooLarge;
  graph.attr("WAITING") = GraphSearch::kWaiting;
  graph.attr("DECLINED") = GraphSearch::kDeclined;
  graph.def(nb::init<int, std::vector<int>, bool>())
      .def_ro("entries", &FacetGraph::entries)
      .def("add_problem", &FacetGraph::add_problem)
      .def("add_ending",
           [](FacetGraph& self, long open_size, int length, std::vector<int> ranks) {
             return self.routes.add_ending({open_size, length, std::move(ranks)});
           })
      .def("add_facets", &FacetGraph::add_facets)
      .def("set_renumberings", &FacetGraph::set_renumberings)
      .def("take_screened", &FacetGraph::take_screened)
      .def("rows", &FacetGraph::rows)
      .def("set_steps", &FacetGraph::set_steps)
      .def("search_from", &FacetGraph::search_from)
      .def("take_requests", &FacetGraph::take_requests)
      .def("route", [](const FacetGraph& self, int route) {
        return std::pair(self.routes[route].step, self.routes[route].rest);
      });
}

}  // namespace facetcli
