// The double description method: cut a simplicial cone by the remaining rows, one at a time.
#pragma once

#include "walk/basis.hpp"
#include "walk/few_rays.hpp"
#include "walk/incidence.hpp"
#include "walk/processor.hpp"
#include "walk/settings.hpp"

namespace facetcli {

template <class Int>
class Description {
 public:
  Description(const PackedRows<Int>& rows, const Settings& settings)
      : pool(rows.dimension, rows.limit), rows_(rows), settings_(settings) {}

  // Finds the extreme rays of the cone of the chosen rows, modulo the line that they leave free.
  // Returns false if it passes the budget.
  bool run(const std::vector<int>& chosen, const Basis<Int>& basis, std::size_t budget,
           bool may_reorder) {
    budget_ = budget, may_reorder_ = may_reorder;
    pool.clear();
    slots.clear();
    for (int column = 0; column < rows_.dimension; ++column) {
      if (basis.pivot_of[column] < 0) continue;
      slots.push_back(pool.allocate());
      basis.copy_column(column, pool[slots.back()]);
    }
    rank_ = int(slots.size());
    std::span<const int> rest = basis.rest;
    if (rest.empty()) return true;
    if (chosen.size() > 64) return cut_all(simplicial(long_, chosen, basis), chosen, rest);
    if (chosen.size() > FewRays::kMostRows)
      return cut_all(simplicial(short_, chosen, basis), chosen, rest);

    few_.start_simplicial(basis.pivot_of);
    for (; !rest.empty() && pool.used() <= FewRays::kMostRays; rest = rest.subspan(1))
      if (!cut(few_, chosen, rest)) return false;
    if (rest.empty()) return true;
    short_.reset(int(chosen.size()));
    for (int ray : slots) short_.add(ray, few_.mask(ray));
    return cut_all(short_, chosen, rest);
  }

  VectorPool<Int> pool;
  std::vector<int> slots;  // the rays, named by their slots in the pool

 private:
  static constexpr std::size_t kWorthChoosing = 500, kSampled = 64;  // rays

  static auto& simplicial(auto& tight, const std::vector<int>& chosen, const Basis<Int>& basis) {
    tight.reset(int(chosen.size()));
    tight.start_simplicial(basis.pivot_of);
    return tight;
  }

  // It is compiled apart, which leaves the code for few rays short and quick.
  [[gnu::noinline]] bool cut_all(auto& tight, const std::vector<int>& chosen,
                                 std::span<const int> rows) {
    rest_.assign(rows.begin(), rows.end());
    std::span rest(rest_);
    run_vectorised(settings_.portable, [&](auto) {
      for (; !rest.empty(); rest = rest.subspan(1)) {
        if (may_reorder_ && slots.size() > kWorthChoosing) bring_on_a_deep_cut(chosen, rest);
        if (!cut(tight, chosen, rest)) return;
      }
    });
    return rest.empty();
  }

  // A row goes first if it cuts off twice as many of a sample of the rays as the next in turn does.
  void bring_on_a_deep_cut(const std::vector<int>& chosen, std::span<int> rest) {
    const auto deepest = std::ranges::max_element(rest, {}, [&](const int& position) {
      const auto value_on = rows_.function(chosen[position]);
      int count = 0;
      for (std::size_t k = 0; k < slots.size(); k += slots.size() / kSampled)
        count += value_on(pool[slots[k]]) < 0;
      return &position == rest.data() ? 2 * count : count;
    });
    std::rotate(rest.begin(), deepest, deepest + 1);
  }

  // Cuts by the first of the rows that are left, and adds a ray for each edge that crosses it.
  bool cut(auto& tight, const std::vector<int>& chosen, std::span<const int> rest) {
    const int position = rest.front();
    const std::size_t count = slots.size();
    Int* values = values_.with_room(pool.used());
    int *above = above_.with_room(count), *below = below_.with_room(count);
    std::size_t above_count = 0, below_count = 0;
    const auto value_on = rows_.function(chosen[position]);
    const Int* vectors = pool[0];
    const std::size_t stride = pool.stride();
    for (int ray : slots) {
      const Int value = values[ray] = value_on(vectors + ray * stride);
      above[above_count] = below[below_count] = ray;
      above_count += value > 0, below_count += value < 0;
    }
    const std::span<const int> up(above, above_count), down(below, below_count);
    const std::size_t room = budget_ - std::min(budget_, count - below_count);
    crossing_.clear();
    if (above_count > 0 && below_count > 0) {
      const bool up_is_fewer = above_count < below_count;
      find_crossing(tight, up_is_fewer ? up : down, up_is_fewer ? down : up, room);
      if (crossing_.size() > room || count - below_count > budget_) return false;
    }

    std::size_t kept = 0;
    for (int ray : slots) slots[kept] = ray, kept += values[ray] >= 0;
    slots.resize(kept + crossing_.size());
    int* born = slots.data() + kept;
    for (auto [a, b] : crossing_)
      *born++ = pool.combine(std::abs(values[b]), a, std::abs(values[a]), b);
    if (rest.size() == 1) return true;

    for (std::size_t k = 0; k < crossing_.size(); ++k)
      tight.add_between(slots[kept + k], crossing_[k], position);
    for (int ray : down) tight.remove(ray), pool.release(ray);
    for (std::size_t k = 0; k < kept; ++k) tight.mark_if(values[slots[k]] == 0, slots[k], position);
    return true;
  }

  void find_crossing(FewRays& tight, std::span<const int> side, std::span<const int> other_side,
                     std::size_t) {
    tight.append_edges(side, other_side, slots, rank_ - 2, crossing_);
  }

  // It stops early once there are more than `room` edges.
  template <int kWords>
  void find_crossing(Incidence<kWords>& tight, std::span<const int> side,
                     std::span<const int> other_side, std::size_t room) {
    tight.set_other_side(other_side);
    for (int ray : side) {
      settings_.check_cancel();
      tight.append_edges(ray, rank_ - 2, crossing_);
      if (crossing_.size() > room) return;
    }
  }

  const PackedRows<Int>& rows_;
  const Settings& settings_;
  std::size_t budget_ = 0;
  bool may_reorder_ = false;
  int rank_ = 0;
  // Rows are numbered by their positions among the chosen ones.
  std::vector<int> rest_;
  FewRays few_;
  Incidence<1> short_;
  Incidence<0> long_;
  Scratch<Int> values_;
  Scratch<int> above_, below_;
  std::vector<RayPair> crossing_;
};

}  // namespace facetcli
