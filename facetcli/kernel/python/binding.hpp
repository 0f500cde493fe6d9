// What the binding files share: Python integers of any size, and Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "exact/number.hpp"
#include "walk/threads.hpp"

namespace nb = nanobind;

namespace nanobind::detail {

template <>
struct type_caster<mpz_class> {
  NB_TYPE_CASTER(mpz_class, const_name("int"))

  bool from_python(handle source, uint32_t, cleanup_list*) noexcept {
    if (!PyLong_Check(source.ptr())) return false;
    int overflow = 0;
    value = PyLong_AsLongAndOverflow(source.ptr(), &overflow);
    if (!overflow) return true;
    const object digits = steal(PyNumber_ToBase(source.ptr(), 16));
    if (!digits.is_valid()) return false;
    return value.set_str(PyUnicode_AsUTF8AndSize(digits.ptr(), nullptr), 0) == 0;
  }

  static handle from_cpp(const mpz_class& number, rv_policy, cleanup_list*) noexcept {
    if (number.fits_slong_p()) return PyLong_FromLong(number.get_si());
    return PyLong_FromString(number.get_str(16).c_str(), nullptr, 16);
  }
};

}  // namespace nanobind::detail

namespace facetcli {

// Runs Python's signal handlers, whose exception then unwinds the kernel.
inline void check_signals() {
  nb::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

// Calls `task` without the interpreter's lock, giving it Threads whose poll takes the lock again.
template <class Task>
auto unlocked(const Settings& settings, int jobs, const nb::callable& poll, Task task) {
  const Poll locked_poll = [&] {
    check_signals();
    nb::gil_scoped_acquire lock;
    poll();
  };
  nb::gil_scoped_release release;
  return task(Threads{jobs, settings, locked_poll});
}

inline void require(bool holds, const char* what) {
  if (!holds) throw std::invalid_argument(what);
}

void bind_arrays(nb::module_& module);
void bind_exact(nb::module_& module);
void bind_explain(nb::module_& module);
void bind_optimize(nb::module_& module);
void bind_process(nb::module_& module);
void bind_rounding(nb::module_& module);
void bind_vertices(nb::module_& module);
void bind_walk(nb::module_& module);

}  // namespace facetcli
