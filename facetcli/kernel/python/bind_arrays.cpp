// Arithmetic on whole arrays of rows.
#include "exact/many_functions.hpp"
#include "exact/row_rule.hpp"
#include "python/arrays.hpp"

namespace facetcli {
namespace {

using ShortRow = std::vector<std::int32_t>;

auto primitive_rows(const RowArray& rows) {
  const std::size_t length = rows.shape(0), count = rows.shape(1);
  const auto entries = rows.view();
  auto result = new_array<std::int64_t>({length, count});
  std::int64_t* out = result.data();
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t i = 0; i < length; ++i) out[i * count + k] = entries(i, k);
    divide_by_gcd(out + k, length, count);
  }
  return result;
}

// Each row plus the multiple of the equation that makes the least of the levelled entries 0.
auto tilted_rows(const RowArray& rows, std::vector<long> equation, std::vector<int> levelled) {
  const std::size_t length = rows.shape(0), count = rows.shape(1);
  require(equation.size() == length && !levelled.empty() && std::ranges::min(levelled) >= 0 &&
              std::ranges::max(levelled) < int(length),
          "the rows have another length");
  const RowRule rule = {std::vector<SparseRow>(length), std::move(equation), std::move(levelled)};
  auto result = new_array<std::int64_t>({length, count});
  std::vector<long> row;
  for (std::size_t k = 0; k < count; ++k) {
    copy_row(rows, k, row);
    rule.tilt(row.data(), rule.least_levelled(row.data()));
    divide_by_gcd(row.data(), length);
    for (std::size_t i = 0; i < length; ++i) result.data()[i * count + k] = row[i];
  }
  return result;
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

auto least_multiples(const Addition& addition, const RowArray& functions, const ShortRow& base) {
  require(has_all_values(addition, std::min(functions.shape(0), base.size())), "too few values");
  const LeastMultiples least(addition, base);
  const std::size_t count = functions.shape(1);
  auto result = new_array<std::int64_t>({2, count});
  ShortRow buffer;
  for (std::size_t k = 0; k < count; ++k)
    std::tie(result.data()[k], result.data()[count + k]) =
        least.of(short_row(functions, k, buffer));
  return result;
}

}  // namespace

void bind_arrays(nb::module_& module) {
  module.def("primitive_rows", &primitive_rows);
  module.def("tilted_rows", &tilted_rows);
  module.def("are_rigid", &are_rigid);
  module.def("least_multiples", &least_multiples);
}

}  // namespace facetcli
