// Arithmetic on whole arrays of rows.
#include "exact/many_functions.hpp"
#include "exact/row_rule.hpp"
#include "python/arrays.hpp"

namespace facetcli {
namespace {

using ShortRow = std::vector<std::int32_t>;

auto primitive_rows(const RowArray& rows) {
  return each_changed(rows, [](auto& row) { divide_by_gcd(row.data(), row.size()); });
}

// Each row plus the multiple of the equation that makes the least of the levelled entries 0.
auto tilted_rows(const RowArray& rows, std::vector<long> equation, std::vector<int> levelled) {
  const std::size_t length = rows.shape(0);
  require(equation.size() == length && !levelled.empty() && std::ranges::min(levelled) >= 0 &&
              std::ranges::max(levelled) < int(length),
          "the rows have another length");
  const RowRule rule = {std::vector<SparseRow>(length), std::move(equation), std::move(levelled)};
  return each_changed(rows, [&](auto& row) {
    rule.tilt(row.data(), rule.least_levelled(row.data()));
    divide_by_gcd(row.data(), length);
  });
}

auto are_rigid(const Addition& addition, const RowArray& functions, int nullity) {
  require(has_all_values(addition, functions.shape(0)), "the functions have too few values");
  std::optional<DenseRigidity> dense;
  if (functions.shape(0) <= DenseRigidity::kLongest) dense.emplace(addition);
  return for_each_row(functions, [&](const ShortRow& f) {
    try {
      if (dense) return dense->is_rigid(f, nullity);
    } catch (const Overflow&) {  // the sparse elimination has no bound
    }
    return widening([&]<class Number>(Number) {
      return is_rigid(addition, std::vector<Number>(f.begin(), f.end()), nullity);
    });
  });
}

// Each function plus the least multiple of the base that makes it subadditive, in coprime integers.
auto least_subadditive(const Addition& addition, const RowArray& functions, const ShortRow& base) {
  require(base.size() == functions.shape(0) && has_all_values(addition, base.size()),
          "too few values");
  const LeastMultiples least(addition, base);
  return each_changed(functions, [&](std::vector<long>& f) {
    const auto [top, bottom] = least.of(f);
    for (std::size_t i = 0; i < f.size(); ++i)
      f[i] = (Checked(f[i]) * bottom + Checked(top) * base[i]).get();
    divide_by_gcd(f.data(), f.size());
  });
}

}  // namespace

void bind_arrays(nb::module_& module) {
  module.def("primitive_rows", &primitive_rows);
  module.def("tilted_rows", &tilted_rows);
  module.def("are_rigid", &are_rigid);
  module.def("least_subadditive", &least_subadditive);
}

}  // namespace facetcli
