// The module facetcli.kernel._compiled. Its calls are documented in _compiled.pyi.
#include "python/binding.hpp"

NB_MODULE(_compiled, module) {
  nb::set_leak_warnings(false);
  nb::exception<std::length_error>(module, "TooLarge");
  facetcli::bind_exact(module);
  facetcli::bind_arrays(module);
  facetcli::bind_explain(module);
  facetcli::bind_optimize(module);
  facetcli::bind_process(module);
  facetcli::bind_vertices(module);
  facetcli::bind_walk(module);
  facetcli::bind_rounding(module);
}
