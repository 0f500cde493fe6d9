// From a ray and the directions of its edges to the tight sets of its neighbours.
#pragma once

#include "walk/bits.hpp"
#include "walk/vectors.hpp"

namespace facetcli {

// Let s and e be the values of the rows on the ray and on a direction. The neighbour has the
// values s_j e - e_j s, where j maximises -e_j / s_j over the slack rows. Floats propose j for
// eight directions at once, and the integer values confirm it: none may be negative.
template <class Int>
class RatioTest {
 public:
  explicit RatioTest(const PackedRows<Int>& rows)
      : rows_(rows),
        words_(words_for(rows.size)),
        slack_(rows.size),
        scale_(rows.size),
        penalty_(rows.size),
        tile_(std::size_t(rows.dimension) * kLanes),
        along_(std::size_t(rows.size) * kLanes),
        bits_(std::size_t(2) * words_ * kLanes) {}

  void start_from(const Int* ray) {
    for (int i = 0; i < rows_.size; ++i) slack_[i] = rows_.value(i, ray);
    for (int i = 0; i < rows_.size; ++i) {
      const bool tight = slack_[i] == 0;
      scale_[i] = -1.0f / float(slack_[i] + tight);
      penalty_[i] = tight ? -1e30f : 0.0f;
    }
  }

  // Appends the neighbours along the directions in the given slots.
  void follow(VectorPool<Int>& pool, const std::vector<int>& slots, Masks& out) {
    for (std::size_t first = 0; first < slots.size(); first += kLanes) {
      const int count = int(std::min<std::size_t>(kLanes, slots.size() - first));
      for (int lane = 0; lane < kLanes; ++lane) {
        const Int* direction = pool[slots[first + std::min(lane, count - 1)]];
        for (int c = 0; c < rows_.dimension; ++c) tile_[c * kLanes + lane] = direction[c];
      }
      propose();
      if (!confirm()) {
        choose_exactly();
        if (!confirm()) throw std::logic_error("an edge direction leaves the cone");
      }
      for (int lane = 0; lane < count; ++lane)
        for (int w = 0; w < words_; ++w)
          out.push_back(half_word(2 * w, lane) | half_word(2 * w + 1, lane) << 32);
    }
  }

 private:
  Word half_word(int half, int lane) const { return std::uint32_t(bits_[half * kLanes + lane]); }

  void propose() {
    Lanes<float> best = Lanes<float>{} - 1e20f;
    Lanes<std::int32_t> best_row = {};
    Int* along = along_.data();
    for (int i = 0, size = rows_.size; i < size; ++i) {
      const Lanes<Int> value = rows_.values(i, tile_.data(), kLanes);
      store(along + i * kLanes, value);
      const Lanes<float> ratio =
          __builtin_convertvector(value, Lanes<float>) * scale_[i] + penalty_[i];
      best_row = ratio > best ? i : best_row;
      best = ratio > best ? ratio : best;
    }
    store(stop_, best_row);
  }

  void choose_exactly() {
    for (int lane = 0; lane < kLanes; ++lane) {
      std::int32_t& j = stop_[lane];
      for (int i = 0; i < rows_.size; ++i)
        if (slack_[j] * along_[i * kLanes + lane] < along_[j * kLanes + lane] * slack_[i]) j = i;
    }
  }

  // Records where the proposed neighbours are tight, and says whether all are in the cone.
  bool confirm() {
    Lanes<Int> s_j = {}, e_j = {}, signs = {};
    for (int lane = 0; lane < kLanes; ++lane) {
      s_j[lane] = slack_[stop_[lane]];
      e_j[lane] = along_[stop_[lane] * kLanes + lane];
    }
    for (int first = 0; first < rows_.size; first += 32) {
      Lanes<Int> bits = {};
      for (int i = std::min(first + 32, rows_.size) - 1; i >= first; --i) {
        const Lanes<Int> value = s_j * load(&along_[i * kLanes]) - e_j * slack_[i];
        signs |= value;
        bits = (bits << 1) | ((value == 0) & 1);
      }
      store(&bits_[first / 32 * kLanes], bits);
    }
    return or_lanes<Int>(signs) >= 0;
  }

  const PackedRows<Int>& rows_;
  int words_;
  std::vector<Int> slack_;
  std::vector<float> scale_, penalty_;
  std::vector<Int> tile_, along_, bits_;  // eight lanes for each coordinate, row and 32 rows
  std::int32_t stop_[kLanes] = {};
};

}  // namespace facetcli
