// On which faces x_j = 0 and x_j = 1 a facet of a small 0/1 knapsack is still a facet.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "exact/number.hpp"

namespace facetcli {

class TightPackings {
 public:
  static constexpr int kMostItems = 16;

  // The items take up room and fit, and the row has no negative coefficient.
  TightPackings(std::vector<long> weights, long capacity, std::vector<long> row)
      : weights_(std::move(weights)), capacity_(capacity), row_(std::move(row)) {
    const int count = int(weights_.size());
    if (count > kMostItems || int(row_.size()) != count + 1)
      throw std::invalid_argument("the row does not suit a small knapsack");
    later_.assign(count + 1, 0);
    for (int j = count - 1; j >= 0; --j) later_[j] = (Checked(later_[j + 1]) + row_[j]).get();
    pack(0, 1u << count, capacity_, row_.back());
  }

  // The face is a knapsack on the other items that then still fit.
  bool is_facet_where(int j, bool is_packed) const {
    const long room = capacity_ - (is_packed ? weights_[j] : 0);
    int dimension = 0;
    for (int k = 0; k < int(weights_.size()); ++k) dimension += k != j && weights_[k] <= room;
    return has_rank(j, is_packed, dimension);
  }

 private:
  // A point is a bit for each item, and one more that is always set.
  void pack(std::size_t j, std::uint32_t point, long room, long lacking) {
    if (room < 0 || lacking > later_[j]) return;
    if (j == weights_.size()) return points_.push_back(point);
    pack(j + 1, point, room, lacking);
    pack(j + 1, point | 1u << j, room - weights_[j], lacking - row_[j]);
  }

  // Whether the points with x_j as given have at least this rank.
  // No determinant of 17 rows of 0 and 1 reaches this prime, so the rank modulo it is the rank.
  bool has_rank(int j, bool is_packed, int wanted) const {
    constexpr std::uint64_t kPrime = 2'147'483'647;
    using Vector = std::array<std::uint64_t, kMostItems + 1>;
    const int length = int(weights_.size()) + 1;
    std::vector<std::pair<int, Vector>> basis;  // each with its pivot
    for (std::uint32_t point : points_) {
      if ((point >> j & 1) != is_packed) continue;
      Vector vector = {};
      for (int k = 0; k < length; ++k) vector[k] = point >> k & 1;
      for (const auto& [pivot, other] : basis) {
        const std::uint64_t take = kPrime - vector[pivot];
        if (take == kPrime) continue;
        for (int k = 0; k < length; ++k)
          vector[k] = (vector[k] * other[pivot] + take * other[k]) % kPrime;
      }
      const auto pivot =
          std::ranges::find_if(vector, [](std::uint64_t entry) { return entry != 0; });
      if (pivot != vector.end()) basis.emplace_back(int(pivot - vector.begin()), vector);
      if (int(basis.size()) == wanted) break;
    }
    return int(basis.size()) >= wanted;
  }

  std::vector<long> weights_;
  long capacity_;
  std::vector<long> row_, later_;  // later_[j] is the sum of the coefficients from j on
  std::vector<std::uint32_t> points_;
};

}  // namespace facetcli
