// Graphs whose paths from source to target are the integer points of a problem.
// An arc adds one to a variable, or to none. for_each_arc calls visit(variable, head).
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "exact/addition.hpp"

namespace facetcli {

constexpr int kNoVariable = -1;

// States are the partial sums, and variable v adds the code steps[v] any number of times.
// The source is one more state, a copy of `start`, so that no path is empty.
struct SumGraph {
  Addition addition;
  std::vector<int> steps;
  int start, target;

  int variables() const { return int(steps.size()); }
  int states() const { return addition.size() + 1; }
  int source() const { return addition.size(); }
  bool acyclic() const { return false; }

  template <class Visit>
  void for_each_arc(int state, Visit visit) const {
    const int sum = state == source() ? start : state;
    for (int v = 0; v < variables(); ++v)
      if (const int head = addition.plus_code(sum, steps[v]); head != kNoSum) visit(v, head);
  }
};

// States are the pairs (items decided, weight packed) that occur, numbered along the arcs.
class PackingGraph {
 public:
  PackingGraph(const std::vector<long>& weights, long capacity, std::size_t most_states)
      : variables_(int(weights.size())) {
    std::vector<long> layer = {0}, next;
    for (int item = 0; item < variables_; ++item) {
      next = layer;
      for (long packed : layer)
        if (weights[item] <= capacity - packed) next.push_back(packed + weights[item]);
      std::inplace_merge(next.begin(), next.begin() + layer.size(), next.end());
      next.erase(std::unique(next.begin(), next.end()), next.end());
      const int first = int(arcs_.size() + layer.size());
      if (first + next.size() > most_states)
        throw std::length_error("the dynamic programme has more than " +
                                std::to_string(most_states) + " states");
      std::size_t skip = 0, take = 0;
      for (long packed : layer) {
        while (next[skip] < packed) ++skip;
        const bool fits = weights[item] <= capacity - packed;
        while (fits && next[take] < packed + weights[item]) ++take;
        arcs_.push_back({item, first + int(skip), fits ? first + int(take) : -1});
      }
      layer.swap(next);
    }
    target = int(arcs_.size() + layer.size());
    arcs_.resize(target, {kNoVariable, target, -1});
  }

  int variables() const { return variables_; }
  int states() const { return target + 1; }
  int source() const { return 0; }
  bool acyclic() const { return true; }

  template <class Visit>
  void for_each_arc(int state, Visit visit) const {
    if (state == target) return;
    const Arcs& arcs = arcs_[state];
    visit(kNoVariable, arcs.skip);
    if (arcs.take >= 0) visit(arcs.item, arcs.take);
  }

  int target;

 private:
  struct Arcs {
    int item, skip, take;
  };
  int variables_;
  std::vector<Arcs> arcs_;
};

}  // namespace facetcli
