// The ratio test of rounding: where δ + c a, with the least c that keeps it in the cone, ends up.
// A parent has thousands of directions δ, so eight are followed at once.
#pragma once

#include "explain/row_set.hpp"
#include "rounding/recipes.hpp"
#include "walk/lanes.hpp"

namespace facetcli::rounding {

// The far ends of directions from a parent. They need not be neighbours, nor rays at all.
struct FarEnds {
  std::vector<Recipe> recipes;
  Masks tight_sets;
};

// Of one parent. Entries of δ have at most 27 bits, so its slacks fit a lane.
class Ends {
 public:
  // It keeps, in order, the end of the first direction for each set of 1 to `most_lost` tight
  // relations of the parent that become slack.
  Ends(const System& system, const std::vector<long>& parent_slacks, int most_lost, bool portable);

  void add(const Recipe& recipe, const Entries& delta);
  FarEnds finish();

 private:
  using Values = Lanes<std::int32_t>;

  // The relations on which the parent has one slack. Of those, the one that bounds c most is the
  // one on which δ has the least slack, so only whole groups are compared by their ratios.
  struct Group {
    long parent_slack;
    std::vector<int> relations;
  };

  void flush();
  Values slacks_on(int relation);
  unsigned lanes_with_new_losses();
  void find_least_slacks();
  void keep_least_ratios(int lane);
  void find_tight_sets();

  const System& system_;
  int most_lost_;
  bool portable_;
  std::vector<Group> groups_;  // the first has slack 0, and the slacks ascend
  std::vector<int> group_of_;  // by relation
  RowSet seen_;                // the sets of relations that were lost
  std::vector<Recipe> waiting_;
  // These hold a lane for each waiting direction.
  AlignedVector<std::int32_t> deltas_;  // by entry
  AlignedVector<std::int32_t> slacks_;  // by relation
  AlignedVector<std::int32_t> least_;   // by group
  AlignedVector<std::int32_t> halves_;  // by half word of a set of relations
  std::vector<std::int32_t> key_;
  FarEnds found_;
};

}  // namespace facetcli::rounding
