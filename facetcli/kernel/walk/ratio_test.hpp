// From a ray and the directions of its edges to the tight sets of its neighbours.
#pragma once

#include <map>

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
        bits_(std::size_t(2) * words_ * kLanes) {
    // The rows share few distinct terms. Each is multiplied out once, and a row is then a sum.
    std::map<std::pair<int, Int>, unsigned> place;
    for (auto entry : rows.entries) {
      const auto [at, fresh] = place.try_emplace({entry.column, entry.coefficient}, terms_.size());
      if (fresh) terms_.push_back(entry);
      term_of_.push_back(at->second * kLanes);
    }
    products_.resize(terms_.size() * kLanes);
  }

  // Appends the neighbours of a ray along the directions in the given slots.
  void follow(const Int* ray, VectorPool<Int>& pool, const std::vector<int>& slots, Masks& out) {
    if (slots.empty()) return;
    start_from(ray);
    std::size_t at = out.size();
    out.resize(at + slots.size() * words_);
    for (std::size_t first = 0; first < slots.size(); first += kLanes) {
      const int count = int(std::min<std::size_t>(kLanes, slots.size() - first));
      const Int* directions[kLanes];
      for (int lane = 0; lane < kLanes; ++lane)
        directions[lane] = pool[slots[first + std::min(lane, count - 1)]];
      multiply_out(directions);
      rows_.width == 4 ? propose(4) : propose(rows_.width);
      if (!confirm()) {
        choose_exactly();
        if (!confirm()) throw std::logic_error("an edge direction leaves the cone");
      }
      for (int lane = 0; lane < count; ++lane)
        for (int w = 0; w < words_; ++w)
          out[at++] = half_word(2 * w, lane) | half_word(2 * w + 1, lane) << 32;
    }
  }

 private:
  Word half_word(int half, int lane) const { return std::uint32_t(bits_[half * kLanes + lane]); }

  void start_from(const Int* ray) {
    const std::size_t size = rows_.size, width = rows_.width;
    Int *products = products_.data(), *slack = slack_.data();
    for (std::size_t t = 0; t < terms_.size(); ++t)
      products[t * kLanes] = terms_[t].coefficient * ray[terms_[t].column];
    const unsigned* term = term_of_.data();
    for (std::size_t i = 0; i < size; ++i, term += width) {
      Int sum = products[term[0]] + products[term[1]] + products[term[2]] + products[term[3]];
      for (std::size_t k = 4; k < width; ++k) sum += products[term[k]];
      slack[i] = sum;
    }
    for (std::size_t i = 0; i < size; ++i) {
      const bool tight = slack[i] == 0;
      scale_[i] = -1.0f / float(slack[i] + tight);
      penalty_[i] = tight ? -1e30f : 0.0f;
    }
  }

  void multiply_out(const Int* const* x) {
    Int *tile = tile_.data(), *products = products_.data();
    for (int c = 0, dimension = rows_.dimension; c < dimension; ++c)
      store(tile + c * kLanes,
            Lanes<Int>{x[0][c], x[1][c], x[2][c], x[3][c], x[4][c], x[5][c], x[6][c], x[7][c]});
    for (const auto& term : terms_) {
      store(products, term.coefficient * load(tile + term.column * kLanes));
      products += kLanes;
    }
  }

  [[gnu::always_inline]] void propose(int width) {
    Lanes<float> best = Lanes<float>{} - 1e20f;
    Lanes<std::int32_t> best_row = {}, row = {};
    const Int* products = products_.data();
    const float *scale = scale_.data(), *penalty = penalty_.data();
    const unsigned* term = term_of_.data();
    Int* along = along_.data();
    for (std::size_t i = 0, size = rows_.size; i < size; ++i, term += width, row += 1) {
      Lanes<Int> value = load(products + term[0]);
      for (int k = 1; k < width; ++k) value += load(products + term[k]);
      store(along + i * kLanes, value);
      const Lanes<float> ratio =
          __builtin_convertvector(value, Lanes<float>) * scale[i] + penalty[i];
      const Lanes<float> earlier = best;
      best = ratio > earlier ? ratio : earlier;
      const Lanes<std::int32_t> raised = (best != earlier) & row;
      best_row = raised > best_row ? raised : best_row;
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
    const Int *along = along_.data(), *slack = slack_.data();
    for (long first = 0, size = rows_.size; first < size; first += 32) {
      Lanes<Int> bits = {};
#pragma GCC unroll 4
      for (long i = std::min(first + 32, size) - 1; i >= first; --i) {
        const Lanes<Int> value = s_j * load(along + i * kLanes) - e_j * slack[i];
        signs |= value;
        bits = (bits << 1) | ((value == 0) & 1);
      }
      store(&bits_[first / 32 * kLanes], bits);
    }
    return or_lanes<Int>(signs) >= 0;
  }

  const PackedRows<Int>& rows_;
  int words_;
  std::vector<typename PackedRows<Int>::Entry> terms_;
  std::vector<unsigned> term_of_;  // for each entry of each row, its place in products_
  std::vector<Int> slack_;
  std::vector<float> scale_, penalty_;
  // Eight lanes for each coordinate, each term, each row and each 32 rows.
  std::vector<Int> tile_, products_, along_, bits_;
  std::int32_t stop_[kLanes] = {};
};

}  // namespace facetcli
