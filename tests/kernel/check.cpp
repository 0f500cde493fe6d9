// Drives the kernel without Python, so that it can run under the sanitizers.
// Reads the output of cones.py. The argument, if any, is the most rays of a
// cone to walk.
#include <cstdlib>
#include <iostream>
#include <numeric>
#include <random>
#include <set>
#include <thread>

#include "check_rounding.hpp"
#include "exact/knapsack_faces.hpp"
#include "exact/relations.hpp"
#include "expect.hpp"
#include "explain/search.hpp"
#include "optimize/face.hpp"
#include "optimize/growing_simplex.hpp"
#include "optimize/simplex.hpp"
#include "vertices/domination.hpp"
#include "vertices/vertices.hpp"
#include "walk/sorted_rows.hpp"
#include "walk/walk.hpp"

using namespace facetcli;

namespace {

template <class T>
std::vector<T> read(int count) {
  std::vector<T> values(count);
  for (T& value : values) std::cin >> value;
  return values;
}

Cone read_cone() {
  const std::vector<int> sizes = read<int>(3);
  Cone cone;
  for (long entry : read<long>(sizes[0])) cone.inner.emplace_back(entry);
  for (int i = 0; i < sizes[1]; ++i) {
    const std::vector<long> dense = read<long>(sizes[0]);
    SparseRow& row = cone.rows.emplace_back();
    for (int c = 0; c < sizes[0]; ++c)
      if (dense[c]) row.emplace_back(c, dense[c]);
  }
  for (int g = 0; g < sizes[2]; ++g) cone.symmetries.push_back(read<int>(sizes[1]));
  return cone;
}

// What a checkpoint would hold of a walk.
struct Saved {
  // Adds one record. Returns whether there was any news.
  bool add_news(Frontier& frontier) {
    const auto news = frontier.news(rays.size() / frontier.rays().words(), expanded.size(), 100);
    rays.insert(rays.end(), news.rays.begin(), news.rays.end());
    expanded.insert(expanded.end(), news.expanded.begin(), news.expanded.end());
    return !news.rays.empty() || !news.expanded.empty();
  }

  // Whether it holds every neighbour of each ray that it calls expanded.
  bool is_sound(const Cone& cone) const {
    RaySet known(words_for(cone.size()));
    for (std::size_t at = 0; at < rays.size(); at += known.words()) known.insert(&rays[at]);
    Masks masks;
    for (Index ray : expanded) {
      if (ray >= known.size()) return false;
      known.append(ray, masks);
    }
    const Settings settings;
    Masks unknown;
    Scout(cone, settings).append_unknown(masks, known, *known.view(), unknown);
    return unknown.empty();
  }

  Masks rays;
  std::vector<Index> expanded;
};

// Cancels a walk while another thread saves its news, then lets it finish.
// Returns its rays.
std::string walked(const Cone& cone, Settings settings, int jobs) {
  std::atomic<bool> cancel = false;
  settings.cancel = &cancel;
  Frontier frontier(cone, settings);
  frontier.seed();
  const auto work = [&](int) { expand_until_done(frontier, cone, settings); };
  const Threads threads = {jobs, settings, kIdle};
  Saved saved;
  threads.run(jobs + 1, [&](int thread) {
    if (thread < jobs) return work(thread);
    for (int look = 0; look < 20; ++look, std::this_thread::yield()) saved.add_news(frontier);
    cancel = true;
  });
  threads.run(jobs, work);
  expect(frontier.status().complete, "the walk ends complete");
  saved.add_news(frontier);
  expect(saved.is_sound(cone), "a save that is cut short is sound");
  while (saved.add_news(frontier)) continue;
  expect(saved.rays.size() == std::size_t(frontier.rays().size()) * frontier.rays().words(),
         "the news hold each ray once");
  Frontier resumed(cone, settings);
  resumed.restore(saved.rays, saved.expanded);
  expect(resumed.status().found == frontier.status().found && !saved.expanded.empty(),
         "the news restore the walk");

  RowRule rule;
  for (int c = 0; c < cone.dimension(); ++c) rule.lift.push_back({{c, 1}});
  const SortedRows table({frontier, rule, false}, threads);
  return table.text(0, table.size(), "", " ", "\n");
}

void check_walks(const std::string& name, const Cone& cone, long rays) {
  const std::string list = walked(cone, {}, 1);
  expect(std::ranges::count(list, '\n') == rays, name + " has its number of rays");
  expect(walked(cone, {.keep_rays = true}, 4) == list, name + " on four threads");
  expect(walked(cone, {.portable = true}, 2) == list, name + " without AVX2");
  expect(walked(cone, {.keep_rays = true, .narrow_cap = 12}, 2) == list, name + " with widening");
  expect(walked(cone, {.budget = 40}, 3) == list, name + " with recursion");
  if (rays < 100) return;
  try {
    walked(cone, {.narrow_cap = 2, .wide_cap = 2}, 3);
    expect(false, name + " overflows");
  } catch (const Overflow&) {
    expect(true, name + " overflows");
  }
}

// The cone x0 >= x1 >= ... >= 0, whose section x0 = 1 is a simplex.
void check_simplex() {
  const int d = 12;
  std::vector<SparseRow> rows = {{{d - 1, 1}}};
  for (int c = 0; c + 1 < d; ++c) rows.push_back({{c, 1}, {c + 1, -1}});
  std::mt19937 random(1);
  for (bool ranked : {false, true}) {
    std::vector<double> costs(d), sums(d);
    for (double& cost : costs) cost = std::normal_distribution<>()(random);
    std::partial_sum(costs.begin(), costs.end(), sums.begin());
    const auto ray = Simplex(rows, d, 0, 1, 3, ranked).minimise(costs, kIdle).ray;
    expect(ray && std::ranges::count(*ray, 1) == std::ranges::min_element(sums) - sums.begin() + 1,
           "the simplex finds the best vertex");
  }
  // The least x + y with x + y >= k/100 for ever larger k, so that the stock has to be thinned.
  GrowingSimplex growing({1, 1, 0}, 3);
  bool follows = true;
  for (long k = 1; k < 200; ++k) {
    follows &= growing.add({{100, 100, k}, {1, 0, 0}, {0, 1, 0}}, kIdle).has_value();
    follows &= std::abs(growing.point()[0] + growing.point()[1] - k / 100.0) < 1e-6;
  }
  expect(follows, "the growing simplex follows its rows");
}

// The facets are the numbers up to 1,000. The seed gives 1, and the one mapping
// doubles.
void check_search() {
  Graph graph;
  Routes routes;
  GraphSearch search(graph, routes, 1);
  const int open = routes.add_ending({1, 1}), seed = routes.add_ending({0, 1, {0}});
  graph.add_problem({RowSet(1), 1, open, {{1, false, {false, false}, true, 0}}});
  for (std::int32_t number = 0; number <= 1000; ++number)
    graph.add_facet(0, {&number, 1}, number > 0 && number % 2 == 0);
  graph.add_seed(1, seed, 4);
  bool all_right = true;
  for (int facet = 1000; facet > 0; --facet) {
    Families families = 0;
    while (search.find_families(facet, families) || search.best_route(facet) < 0) {
      for (const auto& [_, wanted] : graph.take_requests()) {
        for (int from : wanted)
          graph.set_steps(0, std::array{from}, std::array{0}, std::array{Arc{from / 2, 0}});
      }
    }
    const Preference& found = routes[search.best_route(facet)].preference;
    const bool is_power = std::has_single_bit(unsigned(facet));
    all_right &= is_power ? found.length == int(std::bit_width(unsigned(facet))) : found.open_size;
    all_right &= families == (is_power ? 4 : 0);
  }
  expect(all_right, "the search explains just the powers of two");
}

template <class Number>
void check_faces() {
  const Addition modulo_seven{{0, 1, 2, 3, 4, 5, 6}, {0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4, 5}};
  const SumGraph group{modulo_seven, {1, 2, 3, 4, 5, 6}, 0, 6};
  const ShortestPaths<Number, SumGraph> cut(group, {4, 8, 5, 2, 6, 10}, kIdle);
  expect(OptimalFace(cut, 1, kIdle).spanning_points().size() == 6, "a facet of C(7,6)");
  const PackingGraph items({3, 4, 5}, 11, 100);
  const ShortestPaths<Number, PackingGraph> cover(items, {-1, -1, -1}, kIdle);
  expect(OptimalFace(cover, 1, kIdle).dimension == 2, "a cover inequality");
  const Addition modulo_five{{0, 1, 2, 3, 4}, {0, 1, 2, 3, 4, 0, 1, 2, 3}};
  expect(is_rigid<Number>(modulo_five, {0, 4, 3, 2, 6}, 1), "a facet of C(5,4)");
}

// x1 + x2 + x3 + x4 <= 2 extends the cover of the first three items.
void check_packings() {
  const TightPackings packings({4, 4, 4, 5}, 11, {1, 1, 1, 1, 2});
  expect(packings.is_facet_where(3, false), "an extended cover comes by lifting");
  const TightPackings cover({4, 4, 4}, 11, {1, 1, 1, 2});
  expect(!cover.is_facet_where(0, false), "a cover without one of its items is none");
}

template <class Number>
void check_domination() {
  vertices::Domination<Number> below;
  expect(below.holds(std::vector{3, -2, -3, 2, 1, 1}, 2), "the mean of opposite vectors is 0");
  expect(!below.holds(std::vector{3, -2, -4, 3, 1, 1}, 2), "no mean of these is at most 0");
}

void check_vertices() {
  using vertices::OneRow;
  const auto count = [](const OneRow& row) {
    std::atomic<bool> cancel = false;
    vertices::Vertices found(row, true);
    found.find({3, Settings{.cancel = &cancel}, kIdle});
    expect(found.point(0) < found.point(found.count() - 1), "the vertices ascend");
    return found.count();
  };
  const auto from = [](int first, int length) {
    std::vector<int> values(length);
    std::iota(values.begin(), values.end(), first);
    return values;
  };
  Addition modulo_nine{from(0, 9), from(0, 17)};
  for (int& sum : modulo_nine.sums) sum %= 9;
  expect(count(OneRow::in_group(modulo_nine, 8)) == 19, "the vertices of C(9,8)");
  expect(count(OneRow::in_group(modulo_nine, 0)) == 36, "the vertices of C(9,0)");
  expect(count(OneRow::in_integers(from(1, 51), 51, false)) == 3444, "the vertices of K(51)");
  expect(count(OneRow::in_integers(from(1, 40), 40, true)) == 1601, "the vertices of G(40)");
  const std::vector<int> steps{1, 2, 3, 4, 5, 6, -1, -2, -3, -4, -5, -6};
  expect(count(OneRow::in_integers(steps, 0, false)) == 76, "the vertices of K(6,0)");
  expect(count(OneRow::in_integers(steps, 8, false)) == 29, "the vertices of K(6,8)");
}

}  // namespace

int main(int argc, char** argv) {
  const long most = argc > 1 ? std::atol(argv[1]) : std::numeric_limits<long>::max();
  std::string name;
  for (long rays; std::cin >> name >> rays;) {
    const Cone cone = read_cone();
    if (rays <= most) check_walks(name, cone, rays);
  }
  expect(passed > 0, "some cone was read");
  check_simplex();
  check_search();
  rounding::check_rounding();
  check_packings();
  check_domination<Checked>();
  check_domination<Big>();
  check_vertices();
  check_faces<Checked>();
  check_faces<Big>();
  std::cout << "kernel: " << passed << " passed, " << failed << " failed\n";
  return failed > 0;
}
