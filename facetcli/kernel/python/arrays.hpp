// numpy arrays in and out. An array of rows has a line for each entry, and a column for each row.
#pragma once

#include <nanobind/ndarray.h>

#include <memory>
#include <span>

#include "python/binding.hpp"

namespace facetcli {

using RowArray = nb::ndarray<const std::int64_t, nb::ndim<2>, nb::device::cpu>;
template <class T>
using List = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const List<T>& list) {
  return {list.data(), list.size()};
}

// Copies row k, and says whether each of its entries has kept its value.
template <class Number>
bool copy_row(const RowArray& rows, std::size_t k, std::vector<Number>& out) {
  const auto entries = rows.view();
  out.resize(entries.shape(0));
  bool fits = true;
  for (std::size_t i = 0; i < out.size(); ++i) {
    out[i] = Number(entries(i, k));
    fits &= out[i] == entries(i, k);
  }
  return fits;
}

// Row k, in the buffer. Its entries must fit in 32 bits.
inline const std::vector<std::int32_t>& short_row(const RowArray& rows, std::size_t k,
                                                  std::vector<std::int32_t>& buffer) {
  if (!copy_row(rows, k, buffer)) throw Overflow();
  return buffer;
}

inline nb::tuple tuple_of(const auto& entries) {
  auto tuple = nb::steal<nb::tuple>(PyTuple_New(Py_ssize_t(entries.size())));
  if (!tuple.is_valid()) throw nb::python_error();
  for (std::size_t k = 0; k < entries.size(); ++k)
    PyTuple_SetItem(tuple.ptr(), Py_ssize_t(k), nb::int_(entries[k]).release().ptr());
  return tuple;
}

// A new array, whose values are not set. In an array of rows, each row's entries lie together.
template <class T>
nb::ndarray<nb::numpy, T, nb::f_contig> new_array(std::initializer_list<std::size_t> shape) {
  std::size_t size = 1;
  for (std::size_t length : shape) size *= length;
  T* values = new T[size];
  const nb::capsule owner(values, [](void* old) noexcept { delete[] static_cast<T*>(old); });
  return {values, shape, owner};
}

template <class T>
auto array_of(const std::vector<T>& values) {
  auto array = new_array<T>({values.size()});
  std::ranges::copy(values, array.data());
  return array;
}

// The array of answer(row) for each row, whose entries must fit in 32 bits.
template <class Answer>
auto for_each_row(const RowArray& rows, Answer answer) {
  std::vector<std::int32_t> buffer;
  auto answers = new_array<decltype(answer(buffer))>({rows.shape(1)});
  for (std::size_t k = 0; k < rows.shape(1); ++k)
    answers.data()[k] = answer(short_row(rows, k, buffer));
  return answers;
}

// The array of the rows as change(row) leaves them.
template <class Change>
auto each_changed(const RowArray& rows, Change change) {
  auto changed = new_array<std::int64_t>({rows.shape(0), rows.shape(1)});
  std::vector<long> row;
  for (std::size_t k = 0; k < rows.shape(1); ++k) {
    copy_row(rows, k, row);
    change(row);
    std::ranges::copy(row, changed.data() + k * row.size());
  }
  return changed;
}

// The array of the rows that have these numbers.
template <class RowOf>
auto rows_with(std::span<const int> numbers, std::size_t length, RowOf row_of) {
  auto rows = new_array<std::int64_t>({length, numbers.size()});
  for (std::size_t k = 0; k < numbers.size(); ++k)
    std::copy_n(row_of(numbers[k]).begin(), length, rows.data() + k * length);
  return rows;
}

}  // namespace facetcli
