// Whether an irreducible point is a vertex.
#pragma once

#include "vertices/candidates.hpp"
#include "vertices/domination.hpp"

namespace facetcli::vertices {

// It is one unless a convex combination of the other vertices lies below it. Those are irreducible,
// and can only use its own variables: they are its rivals.
class VertexTest {
 public:
  explicit VertexTest(const SupportIndex& index) : index_(index) {}

  bool passes(const Key* point) {
    int length = 0;
    subsets_.assign(1, 0);
    for (; point[length]; ++length) {
      const SupportIndex::Hash hash = SupportIndex::hash_of(point[length]);
      const std::size_t half = subsets_.size();
      subsets_.resize(2 * half);
      for (std::size_t k = 0; k < half; ++k)
        index_.prefetch(subsets_[half + k] = subsets_[k] + hash);
    }
    directions_.clear();
    for (SupportIndex::Hash subset : std::span(subsets_).subspan(1))
      index_.find(subset, [&](const Key* rival) { add_direction(point, rival); });
    try {
      return !narrow_.holds(directions_, length);
    } catch (const Overflow&) {
      return !Domination<Big>().holds(directions_, length);
    }
  }

 private:
  void add_direction(const Key* point, const Key* rival) {
    if (rival == point) return;
    const std::size_t before = directions_.size();
    for (; *point; ++point) {
      const bool is_shared = position_of(*rival) == position_of(*point);
      directions_.push_back((is_shared ? value_of(*rival) : 0) - value_of(*point));
      rival += is_shared;
    }
    if (*rival) directions_.resize(before);  // it only had the same hash
  }

  const SupportIndex& index_;
  Domination<Checked> narrow_;
  std::vector<SupportIndex::Hash> subsets_;  // of the point's support
  std::vector<int> directions_;              // from the point to each rival
};

}  // namespace facetcli::vertices
