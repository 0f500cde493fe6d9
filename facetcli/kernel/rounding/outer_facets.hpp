// Facets of one C(d,s) or K(m), tabulated so that a relation is tested on 64 of them at once.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "walk/bits.hpp"

namespace facetcli::rounding {

struct OuterFacets {
  static constexpr int kLargestOrder = 31, kLargestValue = 1 << 20;

  // For each pair (x, y), at `at(x, y)`, a set of 64 facets φ.
  struct Block {
    Word all = 0;
    std::vector<Word> slack;   // those with φ(x) + φ(y) > φ(x + y)
    std::vector<Word> differ;  // those with φ(x) ≠ φ(y)
  };

  // Each facet comes as its values at 1, 2, ... The problem is K(order) if that is also rhs_index.
  OuterFacets(int own_order, int own_rhs_index, int first,
              const std::vector<std::vector<int>>& facets)
      : order(own_order), rhs_index(own_rhs_index), first_number(first) {
    const int places = order + (order == rhs_index);
    if (order > kLargestOrder) throw std::invalid_argument("an outer facet is too long");
    for (const std::vector<int>& facet : facets) {
      if (int(facet.size()) != places - 1 || std::ranges::max(facet) > kLargestValue)
        throw std::invalid_argument("no outer facet of this problem");
      const Word bit = Word(1) << values.size() % 64;
      if (bit == 1)
        blocks.push_back(
            {0, std::vector<Word>(at(order + 1, 0)), std::vector<Word>(at(order + 1, 0))});
      std::vector<int>& phi = values.emplace_back(1, 0);
      phi.insert(phi.end(), facet.begin(), facet.end());
      Block& block = blocks.back();
      block.all |= bit;
      for (int x = 0; x < places; ++x) {
        for (int y = 0; y < places; ++y) {
          block.slack[at(x, y)] |= phi[x] + phi[y] != phi[sum(x, y)] ? bit : 0;
          block.differ[at(x, y)] |= phi[x] != phi[y] ? bit : 0;
        }
      }
    }
  }

  // Whether a facet is the mixed integer cut of some multiple of its argument.
  bool is_a_cut(int facet) const {
    const std::vector<int>& phi = values[facet];
    for (long u = 1; u < order; ++u) {
      const long f = u * rhs_index % order;
      bool is_it = f > 0;
      for (long x = 1, t = u; x < order && is_it; ++x, t = (t + u) % order)
        is_it =
            phi[x] * f * (order - f) == phi[rhs_index] * std::min(t * (order - f), (order - t) * f);
      if (is_it) return true;
    }
    return false;
  }

  static int at(int x, int y) { return x * (kLargestOrder + 1) + y; }
  // On K(m), no relation that is asked about passes m.
  int sum(int x, int y) const {
    return x + y < order + (order == rhs_index) ? x + y : x + y - order;
  }

  int order, rhs_index, first_number;
  std::vector<std::vector<int>> values;  // of each facet, from 0 on
  std::vector<Block> blocks;
};

}  // namespace facetcli::rounding
