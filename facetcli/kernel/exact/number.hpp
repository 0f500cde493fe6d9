// The two integer types of exact computation: a machine word that refuses to wrap, and GMP's.
#pragma once

#include <gmpxx.h>

#include <bit>
#include <compare>
#include <cstdint>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace facetcli {

static_assert(sizeof(long) == 8, "the kernel needs a platform with 64-bit long");

using Big = mpz_class;

struct Overflow : std::overflow_error {
  Overflow() : std::overflow_error("a number does not fit in a machine word") {}
};

// A 64-bit integer whose arithmetic throws Overflow.
class Checked {
 public:
  Checked(long value = 0) : value_(value) {}
  explicit Checked(const Big& value) : value_(value.get_si()) {
    if (!value.fits_slong_p()) throw Overflow();
  }
  long get() const { return value_; }

  friend Checked operator+(Checked a, Checked b) {
    if (__builtin_add_overflow(a.value_, b.value_, &a.value_)) throw Overflow();
    return a;
  }
  friend Checked operator-(Checked a, Checked b) {
    if (__builtin_sub_overflow(a.value_, b.value_, &a.value_)) throw Overflow();
    return a;
  }
  friend Checked operator*(Checked a, Checked b) {
    if (__builtin_mul_overflow(a.value_, b.value_, &a.value_)) throw Overflow();
    return a;
  }
  friend Checked operator/(Checked a, Checked b) { return b == -1 ? -a : a.value_ / b.value_; }
  Checked operator-() const { return 0 - *this; }
  Checked& operator+=(Checked other) { return *this = *this + other; }
  friend Checked abs(Checked a) { return a < 0 ? -a : a; }
  friend auto operator<=>(const Checked&, const Checked&) = default;

 private:
  long value_;
};

inline Big to_big(const Big& value) { return value; }
inline Big to_big(Checked value) { return value.get(); }

template <class Number>
std::vector<Number> narrowed(const std::vector<Big>& values) {
  return std::vector<Number>(values.begin(), values.end());
}

// Calls `compute` with a Checked zero, and again with a Big one if that overflows.
template <class Compute>
auto widening(Compute compute) {
  try {
    return compute(Checked());
  } catch (const Overflow&) {
    return compute(Big());
  }
}

// Divides vector[0], vector[step], ... by their greatest common divisor, and returns it.
template <class Int>
Int divide_by_gcd(Int* vector, std::size_t count, std::size_t step = 1) {
  Int divisor = 0;
  for (std::size_t k = 0; k < count && divisor != 1; ++k) {
    const Int entry = vector[k * step];
    if (entry == std::numeric_limits<Int>::min()) throw Overflow();
    divisor = std::gcd(divisor, divisor ? entry % divisor : entry);
  }
  if (divisor <= 1) return divisor;
  // The divisions are exact, so each is a shift and a product with the odd part's inverse modulo
  // 2^64.
  const int twos = std::countr_zero(std::uint64_t(divisor));
  const std::uint64_t odd = std::uint64_t(divisor) >> twos;
  std::uint64_t inverse = odd;
  for (int bits = 3; bits < 64; bits *= 2) inverse *= 2 - odd * inverse;
  for (std::size_t k = 0; k < count; ++k)
    vector[k * step] = Int(std::uint64_t(vector[k * step] >> twos) * inverse);
  return divisor;
}

inline void make_primitive(std::vector<Checked>& vector) {
  long divisor = 0;
  for (Checked entry : vector)
    if ((divisor = std::gcd(divisor, abs(entry).get())) == 1) return;
  if (divisor > 1)
    for (Checked& entry : vector) entry = entry / divisor;
}

inline void make_primitive(std::vector<Big>& vector) {
  Big divisor = 0;
  for (const Big& entry : vector) divisor = gcd(divisor, entry);
  if (divisor <= 1) return;
  for (Big& entry : vector) entry /= divisor;
}

}  // namespace facetcli
