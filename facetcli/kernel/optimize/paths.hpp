// Shortest paths in a problem's graph: the minimum of a linear function over the integer points.
#pragma once

#include <functional>

#include "exact/number.hpp"
#include "optimize/graphs.hpp"

namespace facetcli {

using Point = std::vector<long>;

struct Link {
  int variable = kNoVariable, state = -1;
};

// Adds to the point the variables met on following links from a state.
inline void add_path(const std::vector<Link>& links, int state, Point& point) {
  for (; links[state].state >= 0; state = links[state].state)
    if (links[state].variable != kNoVariable) ++point[links[state].variable];
}

// Costs may be negative only if the graph is acyclic.
template <class Number, class Graph>
class ShortestPaths {
 public:
  ShortestPaths(const Graph& of, std::vector<Number> costs, const std::function<void()>& poll)
      : graph(of), distance(of.states()), back(of.states()), costs_(std::move(costs)) {
    std::vector<int> open = {graph.source()};
    for (int next = 0; graph.acyclic() ? next < graph.states() : !open.empty(); ++next) {
      if (next % (graph.acyclic() ? 1 << 16 : 128) == 127) poll();
      const int state = graph.acyclic() ? next : pop_nearest(open);
      order.push_back(state);
      graph.for_each_arc(state, [&](int variable, int head) {
        Number length = through(state, variable);
        const bool fresh = back[head].state < 0;
        if (!fresh && distance[head] <= length) return;
        if (fresh && !graph.acyclic()) open.push_back(head);
        distance[head] = std::move(length);
        back[head] = {variable, state};
      });
    }
  }

  bool reaches(int state) const { return back[state].state >= 0; }
  bool is_tight(int state, int variable, int head) const {
    return through(state, variable) == distance[head];
  }
  Point best_point() const {
    Point point(graph.variables());
    add_path(back, graph.target, point);
    return point;
  }

  const Graph& graph;
  std::vector<Number> distance;
  std::vector<Link> back;  // the last arc of a shortest path
  std::vector<int> order;  // the states reached, each after the one that `back` names

 private:
  Number through(int state, int variable) const {
    return variable == kNoVariable ? distance[state] : Number(distance[state] + costs_[variable]);
  }

  int pop_nearest(std::vector<int>& open) const {
    const auto nearest =
        std::ranges::min_element(open, [&](int a, int b) { return distance[a] < distance[b]; });
    const int state = *nearest;
    open.erase(nearest);
    return state;
  }

  std::vector<Number> costs_;
};

}  // namespace facetcli
