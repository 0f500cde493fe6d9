// A problem of one row, over a group or the integers, as the tables that the search reads.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "exact/addition.hpp"

namespace facetcli::vertices {

// A variable and its value, in a point.
struct Term {
  int variable, times;
};

// A part of a translation of a bit set: these bits of one word go, rotated, into another.
struct Move {
  std::uint64_t bits;
  std::uint16_t from, to, rotation;
};

struct OneRow {
  static constexpr int kUnbounded = std::numeric_limits<int>::max() / 2;
  static constexpr int kLargest = 65535;  // of the width, and of a variable's value

  // Σ x(g) g = target, over the elements g != 0.
  static OneRow in_group(const Addition& group, int target);
  // weights · x = target, or >= if it `covers`; then the weights must be positive.
  static OneRow in_integers(const std::vector<int>& weights, int target, bool covers);

  // The search numbers the variables by ascending size.
  struct Variable {
    int position;  // in the problem's own order
    int size;      // the weight without its sign; 1 in a group
    // The bits of 1, 2, ... times the weight, as far as they are in a set of differences.
    std::vector<int> multiples;
    std::vector<Move> moves;  // together they add the weight, and also subtract it
  };
  std::vector<Variable> variables;
  int width() const { return int(variables.size()); }

  // Sets of differences of sub-sums have this many words, and this bit for 0.
  int words = 0, zero = 0;

  // Partial sums are numbered. The next two tables have an entry for each sum and variable.
  int empty_sum = 0;
  std::vector<int> next;              // the sum with one more of the variable, or kNoSum
  std::vector<std::uint16_t> finish;  // the least value that then meets the target, or 0
  std::vector<int> lack;              // what each sum lacks of the target, if no weight is negative

  int most_sub_sums = kUnbounded;  // of a vertex
  int most_times = kUnbounded;     // of any term of a vertex but its largest
  bool covers = false;
  bool is_homogeneous = false;  // the target is 0, and the point 0 is left out
};

}  // namespace facetcli::vertices
