// The double description method: cut a simplicial cone by the remaining rows, one at a time.
#pragma once

#include "walk/basis.hpp"
#include "walk/incidence.hpp"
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
    pool.clear();
    slots.clear();
    for (int column = 0; column < rows_.dimension; ++column) {
      if (basis.pivot_of[column] < 0) continue;
      slots.push_back(pool.allocate());
      basis.copy_column(column, pool[slots.back()]);
    }
    rank_ = int(slots.size());
    if (basis.rest.empty()) return true;
    return chosen.size() <= 64 ? cut_all(short_, chosen, basis) : cut_all(long_, chosen, basis);
  }

  VectorPool<Int> pool;
  std::vector<int> slots;  // the rays, named by their slots in the pool

 private:
  bool cut_all(auto& tight, const std::vector<int>& chosen, const Basis<Int>& basis) {
    tight.reset(int(chosen.size()));
    tight.start_simplicial(basis.pivot_of);
    for (int position : basis.rest)
      if (!cut(tight, chosen[position], position, position == basis.rest.back())) return false;
    return true;
  }

  bool cut(auto& tight, int row, int position, bool last) {
    const int count = int(slots.size());
    const std::size_t room = std::size_t(tight.blocks()) * kBlockRays;
    if (values_.size() < room) {
      values_.resize(room), above_.resize(room), below_.resize(room);
      near_.resize(room / 64), far_side_.resize(room / 64);
    }
    int above = 0, below = 0, kept = 0;
    const auto value_on = rows_.function(row);
    const Int* vectors = pool[0];
    const std::size_t stride = pool.stride();
    for (int k = 0; k < count; ++k) {
      const int ray = slots[k];
      const Int value = values_[ray] = value_on(vectors + ray * stride);
      above_[above] = below_[below] = slots[kept] = ray;
      above += value > 0, below += value < 0, kept += value >= 0;
    }
    slots.resize(kept);
    if (below > 0) {
      const std::span<const int> up(above_.data(), above), down(below_.data(), below);
      if (!(above < below ? cross(tight, up, down) : cross(tight, down, up))) return false;
    }
    if (last) return true;
    for (int k = 0; k < below; ++k) tight.toggle(below_[k]), pool.release(below_[k]);
    for (int k = 0; k < kept; ++k) tight.mark_if(values_[slots[k]] == 0, slots[k], position);
    for (std::size_t k = kept; k < slots.size(); ++k) {
      set_bit(tight.mask(slots[k]), position);
      tight.toggle(slots[k]);
    }
    return true;
  }

  // Adds a ray for each edge that crosses the cutting row. Two rays are adjacent when no third is
  // tight on all that both are. They must then share rank - 2 rows, and so must any such third.
  bool cross(auto& tight, std::span<const int> side, std::span<const int> other_side) {
    const int words = tight.words(), set_words = tight.blocks() * kBlockWords;
    std::fill_n(far_side_.begin(), set_words, 0);
    for (int ray : other_side) set_bit(far_side_.data(), ray);
    born_.clear();
    for (int ray : side) {
      if (set_words > kBlockWords) settings_.check_cancel();
      tight.find_near(ray, rank_ - 2, near_.data());
      const int own = count_bits(tight.mask(ray), words);
      for (int w = 0; w < set_words; ++w) {
        for (Word rest = near_[w] & far_side_[w]; rest; rest &= rest - 1) {
          const int other = 64 * w + std::countr_zero(rest);
          // Losing one row of a ray's tight set loses at most one of its rank.
          const int common = count_common(tight.mask(ray), tight.mask(other), words);
          const int fewest = std::min(own, count_bits(tight.mask(other), words));
          if (fewest - common == 1 || !tight.covered(ray, other, near_.data()))
            born_.push_back({ray, other});
        }
      }
      if (slots.size() + born_.size() > settings_.budget) return false;
    }
    for (auto [a, b] : born_) {
      const int ray = pool.combine(std::abs(values_[b]), a, std::abs(values_[a]), b);
      tight.make_room(ray);
      for (int w = 0; w < words; ++w) tight.mask(ray)[w] = tight.mask(a)[w] & tight.mask(b)[w];
      slots.push_back(ray);
    }
    return true;
  }

  const PackedRows<Int>& rows_;
  const Settings& settings_;
  int rank_ = 0;
  Incidence<1> short_;  // rows are numbered by their positions among the chosen ones
  Incidence<0> long_;
  std::vector<Int> values_;
  std::vector<int> above_, below_;
  std::vector<std::pair<int, int>> born_;
  Masks near_, far_side_;  // sets of rays
};

}  // namespace facetcli
