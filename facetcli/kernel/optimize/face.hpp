// The face on which a linear function is least: its dimension, and points that span it.
#pragma once

#include <array>

#include "exact/eliminator.hpp"
#include "optimize/paths.hpp"

namespace facetcli {

// The face's integer points are the paths along tight arcs. A function c is constant on them
// exactly when some potential p has p(tail) + c(variable) = p(head) on each of those arcs. So
// the face's dimension is the number of variables less the nullity of that sparse system.
template <class Number, class Graph>
class OptimalFace {
 public:
  // The scan stops once the nullity is down to `least_nullity`, below which it cannot go.
  OptimalFace(const ShortestPaths<Number, Graph>& paths, int least_nullity,
              const std::function<void()>& poll)
      : used(paths.graph.variables()),
        paths_(paths),
        graph_(paths.graph),
        poll_(poll),
        onward_(graph_.states()) {
    link_to_target();
    eliminate(least_nullity);
  }

  // dimension + 1 affinely independent points.
  std::vector<Point> spanning_points() const {
    std::vector<Point> points = {paths_.best_point()};
    Eliminator<Number> span(graph_.variables());
    const auto offer = [&](int tail, int variable, int head) {
      poll_();
      Point point(graph_.variables());
      add_path(paths_.back, tail, point);
      add_path(onward_, head, point);
      if (variable != kNoVariable) ++point[variable];
      std::vector<Term<Number>> difference;
      for (int v = 0; v < graph_.variables(); ++v)
        if (point[v] != points[0][v]) difference.push_back({v, point[v] - points[0][v]});
      if (span.add(difference)) points.push_back(std::move(point));
    };
    // An arc's direction is the difference of a path through it and one through its head.
    for (const auto& [tail, variable, head] : independent_) {
      offer(tail, variable, head);
      offer(head, kNoVariable, head);
    }
    return points;
  }

  int dimension = 0;
  std::vector<bool> used;  // which variables are positive somewhere; whole only if the scan was

 private:
  bool useful(int state) const { return state == graph_.target || onward_[state].state >= 0; }

  void tick() {
    if (++ticks_ % (graph_.acyclic() ? 1 << 14 : 64) == 0) poll_();
  }

  // Finds the states from which tight arcs lead to the target. Arcs of cost 0 may need more passes.
  void link_to_target() {
    for (bool changed = true; changed;) {
      changed = false;
      for (auto at = paths_.order.rbegin(); at != paths_.order.rend(); ++at, tick()) {
        if (useful(*at)) continue;
        graph_.for_each_arc(*at, [&](int variable, int head) {
          if (useful(*at) || !useful(head) || !paths_.is_tight(*at, variable, head)) return;
          onward_[*at] = {variable, head};
          changed = true;
        });
      }
    }
  }

  void eliminate(int least_nullity) {
    // A potential that its tree arc equates to one other unknown, or to 0, needs none of its own.
    constexpr int kZero = kNoVariable;
    std::vector<int> unknown(graph_.states(), kZero);
    int size = graph_.variables();
    for (int state : paths_.order) {
      if (!useful(state) || state == graph_.source()) continue;
      const auto [variable, tail] = paths_.back[state];
      unknown[state] = variable == kNoVariable  ? unknown[tail]
                       : unknown[tail] == kZero ? variable
                                                : size++;
    }
    Eliminator<Number> system(size);
    const auto add = [&](int tail, int variable, int head) {
      std::array<Term<Number>, 3> terms = {};
      std::size_t count = 0;
      if (unknown[head] != kZero) terms[count++] = {unknown[head], -1};
      if (unknown[tail] != kZero) terms[count++] = {unknown[tail], 1};
      if (variable != kNoVariable) terms[count++] = {variable, 1}, used[variable] = true;
      return system.add({terms.data(), count});
    };
    // An arc is scanned after the tree arcs into both its ends, so only other arcs are recorded.
    std::vector<bool> placed(graph_.states());
    std::vector<int> chain;
    const auto place = [&](int state) {
      for (; state != graph_.source() && !placed[state]; state = paths_.back[state].state)
        placed[state] = true, chain.push_back(state);
      for (; !chain.empty(); chain.pop_back())
        add(paths_.back[chain.back()].state, paths_.back[chain.back()].variable, chain.back());
    };
    for (auto at = paths_.order.begin(); at != paths_.order.end(); ++at, tick()) {
      if (!useful(*at)) continue;
      if (system.nullity() <= least_nullity) break;
      graph_.for_each_arc(*at, [&](int variable, int head) {
        if (!useful(head) || !paths_.is_tight(*at, variable, head)) return;
        place(head);
        if (add(*at, variable, head)) independent_.push_back({*at, variable, head});
      });
    }
    dimension = graph_.variables() - system.nullity();
  }

  const ShortestPaths<Number, Graph>& paths_;
  const Graph& graph_;
  const std::function<void()>& poll_;
  std::vector<Link> onward_;                     // the first arc of a tight path to the target
  std::vector<std::array<int, 3>> independent_;  // tail, variable, head
  std::size_t ticks_ = 0;
};

}  // namespace facetcli
