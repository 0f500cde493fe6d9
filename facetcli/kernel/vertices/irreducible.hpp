// The solutions whose sub-sums are all different. Every vertex is one (Gomory 1969, Theorem 2).
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "vertices/one_row.hpp"

namespace facetcli::vertices {

using Terms = std::span<const Term>;

// A point is found as a head, whose variables ascend, and then its largest term, which the head's
// sum determines. Terms compare by times × size, and then by variable. A head carries the set of
// the differences of its sub-sums: a variable can join it m times unless the set holds one of the
// first m multiples of its weight.
//
// A Visitor has `found(terms)`, and `enters(depth)` and `finishes(depth)`, by which threads divide
// the heads among them.
class IrreduciblePoints {
 public:
  // Each term at least doubles the sub-sums, of which there are fewer than 2^18.
  static constexpr int kMostTerms = 18;

  explicit IrreduciblePoints(const OneRow& row)
      : row_(row), sets_(2 * kMostTerms * row.words), free_(kMostTerms * row.width()) {}

  // Those that use only these variables, which ascend.
  void search(std::span<const int> variables, auto& visitor) {
    std::fill_n(sets_.begin(), row_.words, 0);
    sets_[row_.zero / 64] = 1ULL << row_.zero % 64;
    grow(Head{0, row_.empty_sum, 1, 0, -1, 0, sets_.data()}, variables, visitor);
  }

 private:
  using Word = std::uint64_t;

  struct Head {
    int depth, sum, sub_sums;
    int largest_size, largest_variable;  // of its largest term
    int slack;                           // the most by which a vertex with it can pass the target
    const Word* differences;
  };

  static bool holds(const Word* set, int bit) { return set[bit >> 6] >> (bit & 63) & 1; }

  // Whether the set holds this multiple of the variable's weight.
  static bool blocks(const Word* set, const OneRow::Variable& variable, int times) {
    return times <= std::ssize(variable.multiples) && holds(set, variable.multiples[times - 1]);
  }

  void widen(const Word* set, const OneRow::Variable& variable, Word* wider) const {
    for (int word = 0; word < row_.words; ++word) wider[word] = set[word];
    for (const Move& move : variable.moves)
      wider[move.to] |= std::rotl(set[move.from] & move.bits, move.rotation);
  }

  // `variables` could each join the head before its last term did.
  void grow(const Head& head, std::span<const int> variables, auto& visitor) {
    if (!visitor.enters(head.depth)) return;
    const int last = head.depth ? terms_[head.depth - 1].variable : -1;
    const int room = row_.lack[head.sum] + head.slack;
    if (visitor.finishes(head.depth)) {
      const std::uint16_t* finish = &row_.finish[std::size_t(head.sum) * row_.width()];
      const int most = row_.most_sub_sums / head.sub_sums - 1;
      for (int v : variables) {
        if (unsigned(finish[v] - 1) >= unsigned(most) || v == last) continue;
        terms_[head.depth] = {v, finish[v]};
        if (is_finished_by(head, terms_[head.depth]))
          visitor.found(Terms(terms_, head.depth + 1));
      }
    }
    if (4 * head.sub_sums > row_.most_sub_sums || variables.back() <= last) return;

    int* const free = &free_[head.depth * row_.width()];
    int count = 0, earlier = 0;
    for (int v : variables) {
      if (row_.variables[v].size > room && head.depth) break;
      const bool is_free = v != last && !blocks(head.differences, row_.variables[v], 1);
      free[count] = v;
      count += is_free;
      earlier += is_free & (v < last);
    }
    if (count < 2) return;
    for (int k = earlier; k < count; ++k)
      if (!add_terms(head, free[k], {free, free + count}, visitor)) break;
  }

  // Grows the head by each value of v. False if there is no room for it, nor for any later one.
  bool add_terms(const Head& head, int v, std::span<const int> free, auto& visitor) {
    const OneRow::Variable& variable = row_.variables[v];
    Head longer = head;
    ++longer.depth;
    if (row_.covers && !head.depth) longer.slack = variable.size - 1;
    for (int times = 1; times <= row_.most_times; ++times) {
      longer.sum = row_.next[std::size_t(longer.sum) * row_.width() + v];
      longer.sub_sums += head.sub_sums;
      if (times * variable.size >= longer.largest_size) {
        longer.largest_size = times * variable.size;
        longer.largest_variable = v;
      }
      if (longer.sum == kNoSum) break;
      if (longer.largest_size > row_.lack[longer.sum] + longer.slack) return times > 1 || !head.depth;
      const int heaviest = row_.variables[free.back()].size;
      const int least_finish = heaviest == 1 ? longer.largest_size : 1;
      if (longer.sub_sums * (1L + least_finish) > row_.most_sub_sums) break;
      if (blocks(head.differences, variable, times)) break;
      Word* const wider = &sets_[(2 * longer.depth + times % 2) * row_.words];
      widen(longer.differences, variable, wider);
      longer.differences = wider;
      terms_[head.depth] = {v, times};
      grow(longer, free, visitor);
    }
    return true;
  }

  bool is_finished_by(const Head& head, Term term) const {
    const OneRow::Variable& variable = row_.variables[term.variable];
    const int size = term.times * variable.size;
    if (size < head.largest_size + (term.variable < head.largest_variable)) return false;
    // Where the target is 0, the whole sum equals the empty one.
    const int tested = std::min<int>(term.times - row_.is_homogeneous, variable.multiples.size());
    for (int k = 0; k < tested; ++k)
      if (holds(head.differences, variable.multiples[k])) return false;
    return !row_.covers || is_spread(head, variable, tested, size - row_.lack[head.sum]);
  }

  // A cover is the midpoint of two others if two sub-sums differ by no more than its excess.
  bool is_spread(const Head& head, const OneRow::Variable& variable, int times, int excess) const {
    for (int gap = 1; gap <= excess; ++gap) {
      if (holds(head.differences, row_.zero + gap)) return false;
      for (int k = 0; k < times; ++k) {
        const int bit = variable.multiples[k];
        if (holds(head.differences, bit - gap)) return false;
        if (bit + gap <= 2 * row_.zero && holds(head.differences, bit + gap)) return false;
      }
    }
    return true;
  }

  const OneRow& row_;
  std::vector<Word> sets_;  // two for each depth
  std::vector<int> free_;   // a list for each depth
  Term terms_[kMostTerms];
};

}  // namespace facetcli::vertices
