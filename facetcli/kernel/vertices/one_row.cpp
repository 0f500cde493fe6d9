#include "vertices/one_row.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace facetcli::vertices {
namespace {

void add_move(std::vector<Move>& moves, int from, int to) {
  const Move move{1ULL << from % 64, std::uint16_t(from / 64), std::uint16_t(to / 64),
                  std::uint16_t((to - from) & 63)};
  for (auto known = moves.rbegin(); known != moves.rend(); ++known) {
    if (known->from == move.from && known->to == move.to && known->rotation == move.rotation) {
      known->bits |= move.bits;
      return;
    }
  }
  moves.push_back(move);
}

// `plus` adds the variable's weight to one of the `count` elements, or gives kNoSum.
void set_translation(OneRow::Variable& variable, int count, int zero, auto plus) {
  for (int element = 0; element < count; ++element) {
    if (const int sum = plus(element); sum != kNoSum) {
      add_move(variable.moves, element, sum);
      add_move(variable.moves, sum, element);
    }
  }
  for (int multiple = plus(zero); multiple != kNoSum; multiple = plus(multiple)) {
    variable.multiples.push_back(multiple);
    if (multiple == zero) break;
  }
}

int within(int value, int count) { return 0 <= value && value < count ? value : kNoSum; }

}  // namespace

OneRow OneRow::in_group(const Addition& group, int target) {
  const int order = group.size(), width = order - 1;
  if (within(target, order) == kNoSum || width < 1 || width > kLargest)
    throw std::invalid_argument("the group or the target is out of range");
  OneRow row;
  row.words = (order + 63) / 64;
  row.is_homogeneous = target == 0;
  row.most_sub_sums = order + row.is_homogeneous;
  row.lack.assign(order, kUnbounded);
  row.next.resize(std::size_t(order) * width);
  row.finish.resize(row.next.size());
  for (int v = 0; v < width; ++v) {
    const auto plus = [&](int element) { return group.plus_code(element, group.codes[v + 1]); };
    std::vector<int> minus(order);
    for (int sum = 0; sum < order; ++sum) minus.at(plus(sum)) = sum;
    for (int sum = 0; sum < order; ++sum) row.next[std::size_t(sum) * width + v] = plus(sum);
    Variable& variable = row.variables.emplace_back(Variable{v, 1, {}, {}});
    set_translation(variable, order, 0, plus);
    for (int times = 1, sum = minus[target]; times <= std::ssize(variable.multiples); ++times) {
      row.finish[std::size_t(sum) * width + v] = std::uint16_t(times);
      sum = minus[sum];
    }
  }
  return row;
}

OneRow OneRow::in_integers(const std::vector<int>& weights, int target, bool covers) {
  constexpr int kHeaviest = 2000;
  OneRow row;
  for (int weight : weights) {
    if (weight == 0 || weight < (covers ? 0 : -kHeaviest) || weight > kHeaviest)
      throw std::invalid_argument("a weight is out of range");
    row.variables.push_back({row.width(), std::abs(weight), {}, {}});
  }
  if (weights.empty() || row.width() > kLargest || target < 0 || target > kLargest / 2)
    throw std::invalid_argument("the row is out of range");
  std::ranges::stable_sort(row.variables, {}, &Variable::size);
  const int heaviest = row.variables.back().size;
  const bool has_signs = std::ranges::min(weights) < 0;

  // With weights up to n of both signs, n negative steps hold some that cancel some positive ones.
  // So the negative steps of a vertex total at most n², as does each side of a least relation.
  const int overshoot = has_signs ? heaviest * heaviest : 0;
  if (target + overshoot > kLargest) throw std::invalid_argument("the row is out of range");
  // A difference left out can only let a point through to the exact test.
  const int reach = std::max(heaviest, has_signs ? overshoot : target);
  row.zero = covers || has_signs ? reach : (reach + 1) / 2;
  const int differences = 2 * row.zero + 1, sums = target + 2 * overshoot + 1;
  row.words = (differences + 63) / 64;
  row.empty_sum = overshoot;
  row.covers = covers;
  row.is_homogeneous = target == 0;
  row.most_sub_sums = sums + (covers ? heaviest : row.is_homogeneous);
  row.most_times = heaviest;
  for (Variable& variable : row.variables)
    set_translation(variable, differences, row.zero,
                    [&](int element) { return within(element + variable.size, differences); });
  for (int sum = 0; sum < sums; ++sum) {
    const int lack = target + overshoot - sum;
    row.lack.push_back(has_signs ? kUnbounded : lack);
    for (const Variable& variable : row.variables) {
      const int weight = weights[variable.position];
      const int times = covers ? (lack + weight - 1) / weight : lack % weight ? 0 : lack / weight;
      row.next.push_back(within(sum + weight, sums));
      row.finish.push_back(std::uint16_t(std::max(times, 0)));
    }
  }
  return row;
}

}  // namespace facetcli::vertices
