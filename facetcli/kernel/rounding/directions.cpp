#include "rounding/directions.hpp"

#include "walk/processor.hpp"

namespace facetcli::rounding {
namespace {

typedef std::uint16_t UnsignedWide __attribute__((vector_size(sizeof(Wide)), aligned(2)));

// Relations between two looks at whether any recipe is left. A look is a branch that cannot be
// foreseen, and costs as much as several relations.
constexpr std::size_t kUnchecked = 8;
constexpr int kLargestModulus = 63;  // by which the parent's entries are reduced

[[gnu::always_inline]] inline bool any_of(const Wide& truths) {
  std::uint64_t words[sizeof truths / 8];
  std::memcpy(words, &truths, sizeof truths);
  return (words[0] | words[1] | words[2] | words[3]) != 0;
}

// Bit k is set if lane k is.
[[gnu::always_inline]] inline unsigned as_bits(const Wide& truths) {
  const UnsignedWide bit = (UnsignedWide{} + 1)
                           << UnsignedWide{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  const auto both = or_lanes<std::uint32_t>(Lanes<std::uint32_t>(UnsignedWide(truths) & bit));
  return std::uint16_t(both | both >> 16);
}

// For values below twice the modulus.
[[gnu::always_inline]] inline void reduce(Wide& values, const Wide& modulus) {
  const auto kept = UnsignedWide(values), lowered = UnsignedWide(values - modulus);
  values = Wide(lowered < kept ? lowered : kept);
}

}  // namespace

void Directions::for_each(const Entries& parent, const Filter& filter, const Visit& visit) {
  parent_ = Levelled(system_, parent);
  relations_ = filter.relations;
  fewest_ = std::int16_t(filter.fewest);
  most_in_all_ = std::int16_t(filter.most.empty() ? 0 : filter.most.back());
  wanted_ = filter.wanted;
  weights_.resize(relations_.size());
  losers_.resize(relations_.size());
  sums_.clear(), others_.clear();
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    const auto& [left, _, is_additive] = relations_[k];
    weights_[k] = is_additive ? weight_of(k) : 0;
    if (is_additive && left[1] != system_.length() && left[2] == system_.length())
      sums_.push_back({left[0], left[1], weights_[k], std::int16_t(filter.most[k])});
    else
      others_.push_back(k);
  }
  for (int most = 0; most < 3; ++most) {
    const auto end = std::ranges::upper_bound(sums_, most, {}, &Sum::most);
    ends_of_first_[most] = std::min<long>(end - sums_.begin(), 7 + 3 * most);
  }
  visit_ = &visit;
  known_moduli_ = 0;
  h_.assign(in_whole_vectors(int(parent.size())), 0);
  residues_.resize(h_.size() * (kLargestModulus + 1));
  delta_.assign(parent.size(), 0);
  run_vectorised(portable_, [this](auto) {
    for (const CutBlock& block : recipes_.cuts)
      if (!try_cuts(block)) return;
    for (const OuterGroup& group : recipes_.groups)
      if (!try_group(group)) return;
    try_knapsacks();
  });
}

const std::int16_t* Directions::residues(int modulus) {
  std::int16_t* known = &residues_.at(modulus * h_.size());
  if (known_moduli_ >> modulus & 1) return known;
  known_moduli_ |= std::uint64_t(1) << modulus;
  // Dividing is slow. Below 2^26, the remainder is in the fractional part of entry / modulus.
  const std::uint32_t inverse = ~std::uint32_t(0) / modulus + 1;
  for (int j = 0; j < system_.length(); ++j) {
    const long entry = parent_.row[j], raised = entry + (long(modulus) << 16);
    const std::uint64_t fraction = std::uint32_t(raised) * inverse;
    known[j] = std::int16_t(raised >> 26 ? modulo(entry, modulus) : fraction * modulus >> 32);
  }
  return known;
}

// With t the fractional parts of h, and f that of its right-hand side, an additive relation is
// tight exactly if its t on the left add up to at most f, or if the same holds for -h.
bool Directions::try_cuts(const CutBlock& block) {
  const std::int16_t* residue = residues(block.denominator);
  const Wide modulus = Wide{} + std::int16_t(block.modulus);
  const int rhs = system_.rhs(), absent = rhs + 1;
  const WideValue *of_step = block.of_step.data(), *of_residue = block.of_residue.data();
  const auto set_to_part = [&](Wide& t, int j) {
    t = of_step[j].lanes + of_residue[residue[j]].lanes;
    reduce(t, modulus);
  };
  Wide f, t, slack = {}, unsure = {};
  set_to_part(f, rhs);
  Wide is_out = f == 0;  // an unused lane has f = 0 too
  UnsignedWide signatures = {};
  for (std::size_t first = 0; first < sums_.size(); first += kUnchecked) {
    for (std::size_t k = first; k < std::min(first + kUnchecked, sums_.size()); ++k) {
      Wide up;
      set_to_part(up, sums_[k].first), set_to_part(t, sums_[k].second);
      const Wide is_slack = ((up < t ? up : t) > 0) & (up + t > f) & (up + t < modulus + f);
      slack -= is_slack;
      signatures += UnsignedWide(is_slack) & sums_[k].weight;
      is_out |= slack > sums_[k].most;
    }
    if (!any_of(~is_out)) return true;
  }
  for (std::size_t k : others_) {
    const auto& [left, right, is_additive] = relations_[k];
    Wide up = {}, down = {};
    for (int j : left) {
      if (j == absent) break;
      set_to_part(t, j);
      up += t;
      down += (modulus - t) & (t != 0);
    }
    if (is_additive) {
      const Wide is_slack = (up > f) & (down > modulus - f);
      slack -= is_slack;
      signatures += UnsignedWide(is_slack) & weights_[k];
      if (k % 4 == 3 && !any_of(~(is_out |= slack > most_in_all_))) return true;
    } else {
      set_to_part(t, right);
      reduce(up, modulus + modulus), reduce(up, modulus);
      unsure |= up != t;
    }
  }
  return visit_cuts(block, ~is_out & ((slack >= fewest_) | unsure), Wide(signatures));
}

bool Directions::visit_cuts(const CutBlock& block, const Wide& passed, const Wide& signatures) {
  const std::int16_t* residue = residues(block.denominator);
  for (unsigned lanes = as_bits(passed); lanes; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes), d = block.modulus;
    if (wanted_ && !wanted_->may_hold(signatures[lane])) continue;
    const auto part = [&](int j) {
      const long t = block.of_step[j].lanes[lane] + block.of_residue[residue[j]].lanes[lane];
      return t >= d ? t - d : t;
    };
    const long f = part(system_.rhs());
    for (int j = 0; j < system_.length(); ++j)
      delta_[j] = std::min(part(j) * (d - f), (d - part(j)) * f);
    if (!(*visit_)(block.recipes[lane], delta_)) return false;
  }
  return true;
}

bool Directions::try_group(const OuterGroup& group) {
  const int d = group.facets.order;
  const std::int16_t* residue = residues(d);
  const Wide modulus = Wide{} + std::int16_t(d);
  const auto inverse = std::uint16_t(1024 / d);
  for (const auto& [l, m] : group.characters[residue[system_.rhs()]]) {
    const std::int16_t* of_lambda = group.multiples_of_w[l].data();
    for (std::size_t j = 0; j < h_.size(); j += kWide) {
      Wide of_w, of_a;
      std::memcpy(&of_w, of_lambda + j, sizeof of_w);
      std::memcpy(&of_a, residue + j, sizeof of_a);
      // The sum is below d² <= 1024, so its quotient by d comes out at most 1 too low.
      Wide h = of_w + of_a * std::int16_t(m);
      h -= Wide(UnsignedWide(h) * inverse >> 10) * modulus;
      reduce(h, modulus);
      std::memcpy(&h_[j], &h, sizeof h);
    }
    if (!try_outer(group.facets, {l, group.lambda_denominator, m, d})) return false;
  }
  return true;
}

// The integral h with 0 <= h_j <= h_0 = m. Without an equation, that is the parent itself.
bool Directions::try_knapsacks() {
  const Entries &a = parent_.row, &w = system_.defining_row();
  const int rhs = system_.rhs();
  const int other = int(std::ranges::find_if(a, [](long entry) { return entry != 0; }) - a.begin());
  const auto try_h = [&](const OuterFacets& outer, long lambda, long mu) {
    if (lambda * w[rhs] + mu * a[rhs] != outer.order) return true;
    for (int j = 0; j <= rhs; ++j) {
      const long h = lambda * w[j] + mu * a[j];
      if (h < 0 || h > outer.order) return true;
      h_[j] = std::int16_t(h);
    }
    return try_outer(outer, {int(lambda), 1, int(mu), 1});
  };
  for (const OuterFacets& outer : recipes_.knapsacks) {
    if (!system_.has_equation()) {
      if (!try_h(outer, 0, 1)) return false;
      continue;
    }
    // The first entry of h is λ, and another one gives μ.
    for (long lambda = 0; lambda <= outer.order; ++lambda) {
      if (a[rhs] != 0) {
        if (!try_h(outer, lambda, (outer.order - lambda * w[rhs]) / a[rhs])) return false;
        continue;
      }
      for (long entry = 0; entry <= outer.order && lambda * w[rhs] == outer.order; ++entry)
        if (!try_h(outer, lambda, (entry - lambda * w[other]) / a[other])) return false;
    }
  }
  return true;
}

// The facets that pass on the first few sums, of which none may lose more than two.
Word Directions::passing_at_first(const OuterFacets::Block& block) const {
  const std::int16_t* h = h_.data();
  const Word* slack = block.slack.data();
  Word past[3] = {}, out = 0;  // those that have lost more than 0, 1 and 2
  const Sum* sum = sums_.data();
#pragma GCC unroll 3
  for (int most = 0; most < 3; ++most) {
    for (; sum < sums_.data() + ends_of_first_[most]; ++sum) {
      const Word losers = slack[OuterFacets::at(h[sum->first], h[sum->second])];
      past[2] |= past[1] & losers, past[1] |= past[0] & losers, past[0] |= losers;
    }
    out |= past[most];
  }
  return block.all & ~out;
}

// Counts the slack relations in binary, for these facets of a block at once. The counter starts so
// that it overflows at one more than is allowed in the end.
template <int kBits>
Word Directions::passing(const OuterFacets& outer, const OuterFacets::Block& block, Word left) {
  const std::int16_t* h = h_.data();
  const int absent = system_.length();
  Word any_slack = 0, digits[kBits];
  for (int k = 0; k < kBits; ++k) digits[k] = -Word(~most_in_all_ >> k & 1);
  Word* losers = losers_.data();
  for (const auto& [terms, right, _] : relations_) {
    const int x = h[terms[0]], y = h[terms[1]];
    Word carry =
        terms[1] == absent ? block.differ[outer.at(x, h[right])] : block.slack[outer.at(x, y)];
    if (terms[2] != absent) carry |= block.slack[outer.at(outer.sum(x, y), h[terms[2]])];
    any_slack |= carry;
    *losers++ = carry;
    for (Word& digit : digits) {
      digit ^= carry;
      carry &= ~digit;
    }
    left &= ~carry;
    if (!left) break;
  }
  return fewest_ ? left & any_slack : left;
}

bool Directions::try_outer(const OuterFacets& outer, Recipe recipe) {
  for (std::size_t number = 0; number < outer.blocks.size(); ++number) {
    const OuterFacets::Block& block = outer.blocks[number];
    Word passed = passing_at_first(block);
    if (!passed) continue;
    passed = most_in_all_ < 2    ? passing<1>(outer, block, passed)
             : most_in_all_ < 8  ? passing<3>(outer, block, passed)
             : most_in_all_ < 64 ? passing<6>(outer, block, passed)
                                 : passing<15>(outer, block, passed);
    for (; passed; passed &= passed - 1) {
      const int bit = std::countr_zero(passed), facet = 64 * int(number) + bit;
      if (wanted_) {
        Word signature = 0;
        for (std::size_t k = 0; k < losers_.size(); ++k)
          signature += -(losers_[k] >> bit & 1) & weights_[k];
        if (!wanted_->may_hold(Signature(signature))) continue;
      }
      const int* phi = outer.values[facet].data();
      for (int j = 0; j < system_.length(); ++j) delta_[j] = phi[h_[j]];
      recipe.outer = outer.first_number + facet;
      if (!(*visit_)(recipe, delta_)) return false;
    }
  }
  return true;
}

}  // namespace facetcli::rounding
