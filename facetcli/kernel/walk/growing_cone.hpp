// A double description that is given its rows one at a time, starting from the whole space.
// It suits a cone whose next row is only known once a ray has been seen that the row cuts off.
#pragma once

#include <utility>

#include "exact/number.hpp"
#include "walk/incidence.hpp"
#include "walk/processor.hpp"
#include "walk/threads.hpp"

namespace facetcli {

// The cone is the span of its lines plus the nonnegative combinations of its extreme rays.
template <class Number>
class GrowingCone {
 public:
  using Vector = std::vector<Number>;

  explicit GrowingCone(int dimension) : lines(dimension, Vector(dimension)) {
    for (int c = 0; c < dimension; ++c) lines[c][c] = 1;
    tight_.reset(64);
  }

  // Keeps the part on which row · z >= 0. A row that cuts nothing off is forgotten, and gives
  // false. After an exception the cone is of no more use.
  bool cut(const Vector& row, const Poll& poll) {
    terms_.clear();
    for (std::size_t c = 0; c < row.size(); ++c)
      if (row[c] != 0) terms_.emplace_back(c, row[c]);
    if (rows_ == tight_.rows()) tight_ = tight_.with_rows(2 * rows_, slots);
    values_.resize(vectors.size());
    for (int ray : slots) values_[ray] = value(vectors[ray]);
    const auto line = std::ranges::find_if(lines, [&](const Vector& z) { return value(z) != 0; });
    if (line != lines.end())
      halve(line);
    else if (!cut_rays(poll))
      return false;
    for (int ray : slots) tight_.mark_if(values_[ray] == 0, ray, rows_);
    ++rows_;
    return true;
  }

  // For each row, whether it is the only one that is tight on all the rays that it is tight on.
  std::vector<bool> stand_alone() {
    const int words = words_for(tight_.rows());
    Masks every_row(words);
    for (int row = 0; row < rows_; ++row) set_bit(every_row.data(), row);
    std::vector<Masks> common(rows_, every_row);
    for (int ray : slots) {
      const Word* mask = tight_.mask(ray);
      for_each_bit(mask, words, [&](int row) {
        for (int w = 0; w < words; ++w) common[row][w] &= mask[w];
      });
    }
    std::vector<bool> alone;
    for (const Masks& rows : common) alone.push_back(count_bits(rows.data(), words) == 1);
    return alone;
  }

  std::vector<Vector> lines;
  std::vector<int> slots;  // the rays, oldest first, named by their places in `vectors`
  std::vector<Vector> vectors;

 private:
  Number value(const Vector& z) const {
    Number sum = 0;
    for (const auto& [column, coefficient] : terms_) sum += coefficient * z[column];
    return sum;
  }

  // The combination of x and y, whose values are a and b > 0, on which the row is 0.
  static Vector between(const Vector& x, const Number& a, const Vector& y, const Number& b) {
    Vector sum(x.size());
    for (std::size_t c = 0; c < x.size(); ++c) sum[c] = b * x[c] - a * y[c];
    make_primitive(sum);
    return sum;
  }

  int add_ray(Vector ray, Number value) {
    if (spare_.empty()) {
      spare_.push_back(int(vectors.size()));
      vectors.emplace_back(), values_.emplace_back();
    }
    const int slot = slots.emplace_back(spare_.back());
    spare_.pop_back();
    vectors[slot] = std::move(ray), values_[slot] = std::move(value);
    return slot;
  }

  // Half of a line becomes a ray, along which all the others slide until the row is 0 on them.
  void halve(typename std::vector<Vector>::iterator line) {
    Vector half = std::move(*line);
    lines.erase(line);
    if (value(half) < 0)
      for (Number& entry : half) entry = -entry;
    const Number height = value(half);
    for (Vector& other : lines) other = between(other, value(other), half, height);
    for (int ray : slots)
      vectors[ray] = between(vectors[ray], std::exchange(values_[ray], 0), half, height);
    const int slot = add_ray(std::move(half), height);
    tight_.add(slot, 0);
    for (int row = 0; row < rows_; ++row) tight_.mark_if(true, slot, row);
  }

  // Replaces the rays below the row by one for each edge that crosses it. False if there are none.
  bool cut_rays(const Poll& poll) {
    std::vector<int> above, below;
    for (int ray : slots)
      if (values_[ray] != 0) (values_[ray] > 0 ? above : below).push_back(ray);
    if (below.empty()) return false;
    const bool above_is_fewer = above.size() < below.size();
    const int rank = int(vectors[below[0]].size() - lines.size());
    std::vector<RayPair> crossing;
    tight_.set_other_side(above_is_fewer ? below : above);
    for (int ray : above_is_fewer ? above : below) {
      if ((work_ += slots.size()) > kWorkBetweenPolls) work_ = 0, poll();
      run_vectorised(false, [&](auto) { tight_.append_edges(ray, rank - 2, crossing); });
    }
    std::erase_if(slots, [&](int ray) { return values_[ray] < 0; });
    for (auto [low, high] : crossing) {
      if (above_is_fewer) std::swap(low, high);
      Vector ray = between(vectors[low], values_[low], vectors[high], values_[high]);
      tight_.add_between(add_ray(std::move(ray), 0), {low, high}, rows_);
    }
    for (int ray : below) tight_.remove(ray), spare_.push_back(ray);
    return true;
  }

  static constexpr std::size_t kWorkBetweenPolls = 1 << 22;

  Incidence<0> tight_;
  int rows_ = 0;  // those that cut something off
  std::vector<std::pair<std::size_t, Number>> terms_;  // of the row in hand
  Vector values_;                                      // of that row, by slot
  std::vector<int> spare_;
  std::size_t work_ = 0;
};

}  // namespace facetcli
