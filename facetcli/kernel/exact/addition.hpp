// The addition of a problem: that of a finite abelian group, or of some of the integers.
#pragma once

#include <vector>

namespace facetcli {

constexpr int kNoSum = -1;

// The elements are 0, 1, ... Their codes add as integers, and `sums` takes a total of codes back
// to an element. So one small table serves for wrapping round, for a ceiling and for a product.
struct Addition {
  std::vector<int> codes, sums;

  int size() const { return int(codes.size()); }

  // The sum of an element and of whatever has this code.
  int plus_code(int element, int code) const {
    const auto total = std::size_t(codes[element] + code);
    return total < sums.size() ? sums[total] : kNoSum;
  }
};

}  // namespace facetcli
