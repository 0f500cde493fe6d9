// Whether an irreducible point is a vertex.
#pragma once

#include "vertices/domination.hpp"
#include "vertices/irreducible.hpp"

namespace facetcli::vertices {

// It is one unless a convex combination of the other vertices lies below it. Those can only use its
// own variables, and are irreducible: its rivals.
class VertexTest {
 public:
  explicit VertexTest(const OneRow& row) : rivals_(row), place_(row.width()) {}

  bool passes(Terms point) {
    length_ = int(point.size());
    int support[IrreduciblePoints::kMostTerms];
    for (int k = 0; k < length_; ++k) support[k] = point[k].variable;
    std::sort(support, support + length_);
    for (int k = 0; k < length_; ++k) place_[support[k]] = k;
    point_ = point;
    directions_.clear();
    rivals_.search({support, support + length_}, *this);
    try {
      return !narrow_.holds(directions_, length_);
    } catch (const Overflow&) {
      return !Domination<Big>().holds(directions_, length_);
    }
  }

  // As the visitor of the search for rivals.
  static bool enters(int) { return true; }
  static bool finishes(int) { return true; }
  void found(Terms rival) {
    if (std::ranges::equal(rival, point_)) return;
    directions_.resize(directions_.size() + length_);
    int* const direction = &directions_[directions_.size() - length_];
    for (Term term : rival) direction[place_[term.variable]] = term.times;
    for (Term term : point_) direction[place_[term.variable]] -= term.times;
  }

 private:
  IrreduciblePoints rivals_;
  Domination<Checked> narrow_;
  Terms point_;
  int length_ = 0;
  std::vector<int> place_;       // of each variable in the point's support
  std::vector<int> directions_;  // from the point to each rival
};

}  // namespace facetcli::vertices
