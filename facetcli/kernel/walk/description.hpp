// The double description method: cut a simplicial cone by the remaining rows, one at a time.
#pragma once

#include "walk/basis.hpp"
#include "walk/bits.hpp"
#include "walk/settings.hpp"

namespace facetcli {

template <class Int>
class Description {
 public:
  Description(const PackedRows<Int>& rows, const Settings& settings)
      : pool(rows.dimension, rows.limit), rows_(rows), settings_(settings) {}

  // Finds the extreme rays of the cone of the chosen rows, modulo the line that they leave free.
  // Returns false if it passes the budget.
  bool run(const std::vector<int>& chosen, const Basis<Int>& basis) {
    words_ = words_for(int(chosen.size()));
    start(basis);
    for (int position : basis.rest) {
      const int row = chosen[position];
      words_ == 1   ? cut<1>(row, position)
      : words_ == 2 ? cut<2>(row, position)
                    : cut<0>(row, position);
      if (slots.size() > settings_.budget) return false;
    }
    return true;
  }

  VectorPool<Int> pool;
  std::vector<int> slots;  // the rays, in the pool

 private:
  void start(const Basis<Int>& basis) {
    pool.clear();
    slots.clear();
    masks_.assign(words_, 0);
    for (int position : basis.pivot_of)
      if (position >= 0) set_bit(masks_.data(), position);
    rank_ = count_bits(masks_.data(), words_);
    masks_.resize(std::size_t(rank_) * words_);
    for (std::size_t w = words_; w < masks_.size(); ++w) masks_[w] = masks_[w - words_];
    for (int column = 0; column < rows_.dimension; ++column) {
      const int position = basis.pivot_of[column];
      if (position < 0) continue;
      masks_[slots.size() * words_ + position / 64] ^= Word(1) << position % 64;
      slots.push_back(pool.allocate());
      basis.copy_column(column, pool[slots.back()]);
    }
  }

  // kWords is the length of a tight set, or 0 if only words_ knows it.
  template <int kWords>
  void cut(int row, int position) {
    const int words = kWords ? kWords : words_, count = int(slots.size());
    if (int(values_.size()) < count) {
      values_.resize(2 * count);
      for (auto* list : {&above_, &below_, &near_}) list->resize(2 * count);
    }
    int above = 0, below = 0;
    for (int ray = 0; ray < count; ++ray) {
      const Int value = values_[ray] = rows_.value(row, pool[slots[ray]]);
      above_[above] = below_[below] = ray;
      above += value > 0;
      below += value < 0;
      masks_[std::size_t(ray) * words + position / 64] |= Word(value == 0) << position % 64;
    }
    if (above <= below)
      for (int k = 0; k < above; ++k) cross<kWords>(above_[k], count, position);
    else
      for (int k = 0; k < below; ++k) cross<kWords>(below_[k], count, position);
    while (below > 0) remove(below_[--below], words);
  }

  // Adds a ray for each edge from `ray` to the other side of the cutting row. Two rays are
  // adjacent when no third is tight on all that both are. Both must share rank - 2 rows, and so
  // must any such third ray, so one pass of bit counts leaves only a short list to look at.
  template <int kWords>
  void cross(int ray, int count, int position) {
    const int words = kWords ? kWords : words_, shared = rank_ - 2;
    if (count > 256) settings_.check_cancel();
    const auto mask = [&](int of) { return &masks_[std::size_t(of) * words]; };
    int near = 0;
    int* list = near_.data();
    const Word* own = mask(ray);
    for (int other = 0; other < count; ++other) {
      list[near] = other;
      near += count_common(own, mask(other), words) >= shared;
    }
    const bool simple = count_bits(own, words) == rank_ - 1;
    const Int value = values_[ray];
    for (int k = 0; k < near; ++k) {
      const int other = list[k];
      if (value * values_[other] >= 0) continue;
      if (!simple && count_covering<kWords>(mask(ray), mask(other), near) > 2) continue;
      slots.push_back(
          pool.combine(std::abs(values_[other]), slots[ray], std::abs(value), slots[other]));
      for (int w = 0; w < words; ++w) masks_.push_back(mask(ray)[w] & mask(other)[w]);
      set_bit(&masks_[masks_.size() - words], position);
    }
  }

  // How many of the near rays are tight wherever both a and b are; it may stop counting at 3.
  template <int kWords>
  int count_covering(const Word* a, const Word* b, int near) const {
    const int words = kWords ? kWords : words_;
    int covering = 0;
    for (int k = 0; k < near && covering < 3; ++k) {
      const Word* third = &masks_[std::size_t(near_[k]) * words];
      Word missing = 0;
      for (int w = 0; w < words; ++w) missing |= a[w] & b[w] & ~third[w];
      covering += missing == 0;
    }
    return covering;
  }

  void remove(int ray, int words) {
    pool.release(slots[ray]);
    slots[ray] = slots.back();
    slots.pop_back();
    for (int w = words - 1; w >= 0; --w) {
      masks_[std::size_t(ray) * words + w] = masks_.back();
      masks_.pop_back();
    }
  }

  const PackedRows<Int>& rows_;
  const Settings& settings_;
  int words_ = 1, rank_ = 0;
  Masks masks_;  // for each ray, its tight positions among the chosen rows
  std::vector<Int> values_;
  std::vector<int> above_, below_, near_;
};

}  // namespace facetcli
