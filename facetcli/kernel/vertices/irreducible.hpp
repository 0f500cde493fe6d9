// The solutions whose sub-sums are all different. Every vertex is one (Gomory 1969, Theorem 2).
#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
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
template <class Visitor>
class IrreduciblePoints {
 public:
  IrreduciblePoints(const OneRow& row, Visitor& visitor)
      : row_(row),
        visitor_(visitor),
        sets_(2 * kMostTerms * row.words),
        free_(kMostTerms * row.width()),
        seen_(row.lack.size()) {}

  void search() {
    std::vector<int> variables(row_.width());
    std::iota(variables.begin(), variables.end(), 0);
    sets_[row_.zero / 64] = 1ULL << row_.zero % 64;
    grow(Head{0, row_.empty_sum, 1, 0, -1, 0, sets_.data()}, variables);
  }

 private:
  // Each term at least doubles the sub-sums, of which there are fewer than 2^18.
  static constexpr int kMostTerms = 18;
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
  void grow(const Head& head, std::span<const int> variables) {
    if (!visitor_.enters(head.depth)) return;
    const int last = head.depth ? terms_[head.depth - 1].variable : -1;
    const int room = row_.lack[head.sum] + head.slack;
    if (visitor_.finishes(head.depth)) {
      const std::uint16_t* finish = &row_.finish[std::size_t(head.sum) * row_.width()];
      const int most = row_.most_sub_sums / head.sub_sums - 1;
      for (int v : variables) {
        if (unsigned(finish[v] - 1) >= unsigned(most) || v == last) continue;
        terms_[head.depth] = {v, finish[v]};
        if (is_finished_by(head, terms_[head.depth]))
          visitor_.found(Terms(terms_, head.depth + 1));
      }
    }
    if (4 * head.sub_sums > row_.most_sub_sums || variables.back() <= last) return;

    int* const free = &free_[head.depth * row_.width()];
    int count = 0, earlier = 0;
    for (int v : variables) {
      if (row_.variables[v].size > room) break;
      const bool is_free = v != last && !blocks(head.differences, row_.variables[v], 1);
      free[count] = v;
      count += is_free;
      earlier += is_free & (v < last);
    }
    const auto may_finish = [&](int v) { return can_outgrow(head, row_.variables[v]); };
    if (earlier == count || std::none_of(free, free + count, may_finish)) return;
    for (int k = earlier; k < count; ++k)
      if (!add_terms(head, free[k], {free, free + count})) break;
  }

  // Whether a term of this variable, as large as the head's largest, could finish a longer head.
  bool can_outgrow(const Head& head, const OneRow::Variable& variable) const {
    for (int times = 2; (times - 1) * variable.size < head.largest_size; ++times)
      if (blocks(head.differences, variable, times)) return false;
    return true;
  }

  // Grows the head by each value of v. False if there is no room for it, nor for any later one.
  bool add_terms(const Head& head, int v, std::span<const int> free) {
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
      if (longer.largest_size > row_.lack[longer.sum] + longer.slack) return times > 1;
      const int least_finish = row_.variables.back().size == 1 ? longer.largest_size : 1;
      if (longer.sub_sums * (1L + least_finish) > row_.most_sub_sums) break;
      if (blocks(head.differences, variable, times)) break;
      Word* const wider = &sets_[(2 * longer.depth + times % 2) * row_.words];
      widen(longer.differences, variable, wider);
      longer.differences = wider;
      terms_[head.depth] = {v, times};
      grow(longer, free);
    }
    return true;
  }

  bool is_finished_by(const Head& head, Term term) {
    const OneRow::Variable& variable = row_.variables[term.variable];
    const int size = term.times * variable.size;
    if (size < head.largest_size + (term.variable < head.largest_variable)) return false;
    // Where the target is 0, the whole sum equals the empty one.
    const int tested = std::min<int>(term.times - row_.is_homogeneous, variable.multiples.size());
    for (int k = 0; k < tested; ++k)
      if (holds(head.differences, variable.multiples[k])) return false;
    if (row_.is_homogeneous) return has_distinct_sub_sums(Terms(terms_, head.depth + 1));
    return !row_.covers || is_spread(head, variable, tested, size - row_.lack[head.sum]);
  }

  // But for the whole sum. The set of differences cannot tell that one relation from others.
  bool has_distinct_sub_sums(Terms point) {
    ++stamp_;
    sub_sums_.assign(1, row_.empty_sum);
    seen_[row_.empty_sum] = stamp_;
    for (const Term& term : point) {
      const std::size_t added = sub_sums_.size() * term.times - (&term == &point.back());
      for (std::size_t k = 0; k < added; ++k) {
        const int sum = row_.next[std::size_t(sub_sums_[k]) * row_.width() + term.variable];
        if (sum == kNoSum || seen_[sum] == stamp_) return false;
        seen_[sum] = stamp_;
        sub_sums_.push_back(sum);
      }
    }
    return true;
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
  Visitor& visitor_;
  std::vector<Word> sets_;  // two for each depth
  std::vector<int> free_;   // a list for each depth
  Term terms_[kMostTerms];
  std::vector<int> sub_sums_;
  std::vector<long> seen_;  // for each sum, the stamp of the last point that had it
  long stamp_ = 0;
};

}  // namespace facetcli::vertices
