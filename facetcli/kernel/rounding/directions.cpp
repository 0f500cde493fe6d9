#include "rounding/directions.hpp"

#include "walk/processor.hpp"

namespace facetcli::rounding {
namespace {

typedef std::uint16_t UnsignedWide __attribute__((vector_size(sizeof(Wide)), aligned(2)));

constexpr std::size_t kUnchecked = 4;  // relations between two looks at whether any lane is left

[[gnu::always_inline]] inline bool any_of(const Wide& truths) {
  std::uint64_t words[sizeof truths / 8];
  std::memcpy(words, &truths, sizeof truths);
  return (words[0] | words[1] | words[2] | words[3]) != 0;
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
  most_ = std::int16_t(filter.most);
  wanted_ = filter.wanted;
  weights_.resize(relations_.size());
  losers_.resize(relations_.size());
  for (std::size_t k = 0; k < weights_.size(); ++k)
    weights_[k] = relations_[k].is_additive ? weight_of(k) : 0;
  visit_ = &visit;
  for (auto& known : residues_) known.clear();
  h_.assign(in_whole_vectors(int(parent.size())), 0);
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
  if (int(residues_.size()) <= modulus) residues_.resize(modulus + 1);
  std::vector<std::int16_t>& known = residues_[modulus];
  if (known.empty()) {
    known.resize(h_.size());
    for (int j = 0; j < system_.length(); ++j)
      known[j] = std::int16_t(modulo(parent_.row[j], modulus));
  }
  return known.data();
}

// With t the fractional parts of h, and f that of its right-hand side, an additive relation is
// tight exactly if its t on the left add up to at most f, or if the same holds for -h.
bool Directions::try_cuts(const CutBlock& block) {
  const std::int16_t* residue = residues(block.denominator);
  const Wide modulus = Wide{} + std::int16_t(block.modulus);
  const int rhs = system_.rhs(), absent = rhs + 1;
  const auto set_to_part = [&](Wide& t, int j) {
    t = block.of_step[j].lanes + block.of_residue[residue[j]].lanes;
    reduce(t, modulus);
  };
  Wide f, slack = {};
  set_to_part(f, rhs);
  const Wide most = f == 0 ? Wide{} - 1 : Wide{} + most_;  // an unused lane has f = 0 too
  Wide unsure = {};
  UnsignedWide signatures = {};
  for (std::size_t k = 0; k < relations_.size(); ++k) {
    const Relation& relation = relations_[k];
    Wide up = {}, down = {}, t;
    for (int j : relation.left) {
      if (j == absent) break;
      set_to_part(t, j);
      up += t;
      down += (modulus - t) & (t != 0);
    }
    if (relation.is_additive) {
      const Wide is_slack = (up > f) & (down > modulus - f);
      slack -= is_slack;
      signatures += UnsignedWide(is_slack) & weights_[k];
    } else {
      Wide right;
      set_to_part(right, relation.right);
      reduce(up, modulus + modulus), reduce(up, modulus);
      unsure |= up != right;
    }
    if (k % kUnchecked == kUnchecked - 1 && !any_of(slack <= most)) return true;
  }
  const Wide passed = (slack <= most) & ((slack >= fewest_) | unsure);
  if (!any_of(passed)) return true;
  for (int lane = 0; lane < kWide; ++lane) {
    if (!passed[lane] || (wanted_ && !wanted_->may_hold(signatures[lane]))) continue;
    const long d = block.modulus, own_f = f[lane];
    for (int j = 0; j <= rhs; ++j) {
      long t = block.of_step[j].lanes[lane] + block.of_residue[residue[j]].lanes[lane];
      t -= t >= d ? d : 0;
      delta_[j] = std::min(t * (d - own_f), (d - t) * own_f);
    }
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
  Entries h(a.size());
  const auto try_h = [&](const OuterFacets& outer, long lambda, long mu) {
    if (lambda * w[rhs] + mu * a[rhs] != outer.order) return true;
    for (int j = 0; j <= rhs; ++j) {
      h[j] = lambda * w[j] + mu * a[j];
      if (h[j] < 0 || h[j] > outer.order) return true;
    }
    std::ranges::transform(h, h_.begin(), [](long entry) { return std::int16_t(entry); });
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

// Counts the slack relations in binary, for all the facets of a block at once. The counter starts
// so that it overflows at one more than `most_`.
template <int kBits>
Word Directions::passing(const OuterFacets& outer, const OuterFacets::Block& block) {
  const std::int16_t* h = h_.data();
  const int absent = system_.length();
  Word left = block.all, any_slack = 0, digits[kBits];
  for (int k = 0; k < kBits; ++k) digits[k] = -Word(~most_ >> k & 1);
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
    Word passed = most_ < 2    ? passing<1>(outer, block)
                  : most_ < 8  ? passing<3>(outer, block)
                  : most_ < 64 ? passing<6>(outer, block)
                               : passing<15>(outer, block);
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
