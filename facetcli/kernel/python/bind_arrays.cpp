// Arithmetic on whole arrays of rows.
#include "exact/many_functions.hpp"
#include "explain/row_set.hpp"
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

// For each row, the number of the permutation of its entries that gives the least row.
auto least_permutations(const RowArray& rows, const std::vector<std::vector<int>>& permutations) {
  const int length = int(rows.shape(0));
  for (const auto& positions : permutations) {
    const auto [least, most] = std::ranges::minmax(positions);
    require(int(positions.size()) == length && least >= 0 && most < length, "no permutation");
  }
  auto result = new_array<int>({rows.shape(1)});
  std::vector<std::int64_t> row;
  const auto entry = [&](int position) { return row[position]; };
  const auto gives_less = [&](const auto& first, const auto& second) {
    return std::ranges::lexicographical_compare(first, second, {}, entry, entry);
  };
  for (std::size_t k = 0; k < rows.shape(1); ++k) {
    copy_row(rows, k, row);
    result.data()[k] =
        int(std::ranges::min_element(permutations, gives_less) - permutations.begin());
  }
  return result;
}

// For each f(1), f(2), ..., at least the number of i <= j <= n - i - j with f(i) + f(j) = f(i + j).
auto count_tight_triples(std::size_t n, const RowArray& values) {
  require(values.shape(0) + 1 >= n, "the functions have too few values");
  constexpr std::size_t kBlock = 64;  // functions, whose comparisons then run side by side
  const std::size_t count = values.shape(1);
  const auto entries = values.view();
  auto result = new_array<int>({count});
  std::vector<std::array<std::uint32_t, kBlock>> f(n + 1);
  for (std::size_t first = 0; first < count; first += kBlock) {
    const std::size_t used = std::min(kBlock, count - first);
    // Equal numbers are equal in their last 32 bits, so the count is never too low.
    for (std::size_t i = 1; i < n; ++i)
      for (std::size_t k = 0; k < used; ++k) f[i][k] = std::uint32_t(entries(i - 1, first + k));
    std::array<int, kBlock> tight = {};
    for (std::size_t i = 1; 3 * i <= n; ++i)
      for (std::size_t j = i; i + 2 * j <= n; ++j)
        for (std::size_t k = 0; k < kBlock; ++k) tight[k] += f[i][k] + f[j][k] == f[i + j][k];
    std::copy_n(tight.begin(), used, result.data() + first);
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

auto add_rows(RowSet& set, const RowArray& rows) {
  require(rows.shape(0) == set.length(), "the rows have another length");
  return for_each_row(rows, [&](const ShortRow& row) { return set.insert(row).number; });
}

}  // namespace

void bind_arrays(nb::module_& module) {
  module.def("primitive_rows", &primitive_rows);
  module.def("least_permutations", &least_permutations);
  module.def("count_tight_triples", &count_tight_triples);
  module.def("are_rigid", &are_rigid);
  module.def("least_multiples", &least_multiples);
  nb::class_<RowSet>(module, "RowSet").def(nb::init<std::size_t>()).def("add", &add_rows);
}

}  // namespace facetcli
