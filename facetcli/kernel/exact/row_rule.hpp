// How a ray of a problem's cone becomes a row in normal form.
#pragma once

#include "exact/cone.hpp"

namespace facetcli {

// Each call throws Overflow rather than wrap.
struct RowRule {
  std::vector<SparseRow> lift;  // each entry of the row, from the ray's coordinates
  // A multiple of the defining row is added, so that the least of the levelled entries is 0.
  // There are none unless the defining row is an equation.
  std::vector<long> defining_row = {};
  std::vector<int> levelled = {};
  bool drop_zero_rhs = false;  // rays with right-hand side 0 are no facets

  int length() const { return int(lift.size()); }

  // Writes the row of a ray, and returns whether it is a facet. Its entries have at most 32 bits.
  bool make_row(const auto& ray, long* row) const {
    for (int j = 0; j < length(); ++j) {
      Checked sum = 0;
      for (auto [column, factor] : lift[j]) sum += Checked(ray[column]) * factor;
      row[j] = sum.get();
    }
    if (!levelled.empty()) tilt(row, least_levelled(row));
    if (drop_zero_rhs && row[length() - 1] == 0) return false;
    divide_by_gcd(row, length());
    const auto is_too_large = [](long entry) { return abs(Checked(entry)) > INT32_MAX; };
    if (std::any_of(row, row + length(), is_too_large)) throw Overflow();
    return true;
  }

  // The row plus the multiple of the defining row w that makes one entry 0, times |w| there.
  void tilt(long* row, int position) const {
    const Checked keep = std::abs(defining_row[position]);
    const Checked take = defining_row[position] < 0 ? -Checked(row[position]) : row[position];
    for (int j = 0; j < length(); ++j) row[j] = (keep * row[j] - take * defining_row[j]).get();
  }

  int least_levelled(const long* row) const {
    return std::ranges::min(levelled, [&](int i, int j) {
      return Checked(row[i]) * defining_row[j] < Checked(row[j]) * defining_row[i];
    });
  }
};

}  // namespace facetcli
