// The vertices of a problem of one row.
#include "python/binding.hpp"
#include "vertices/vertices.hpp"

namespace facetcli {

void bind_vertices(nb::module_& module) {
  using vertices::OneRow, vertices::Vertices;
  nb::class_<OneRow>(module, "OneRow")
      .def_static("in_group", &OneRow::in_group)
      .def_static("in_integers", &OneRow::in_integers);
  nb::class_<Vertices>(module, "Vertices")
      .def(nb::init<OneRow, bool>())
      .def("__len__", &Vertices::count)
      .def("status",
           [](const Vertices& self) {
             return std::tuple(self.candidates(), self.tested(), self.coming_bytes());
           })
      .def("point", &Vertices::point)
      .def("find", [](Vertices& self, int jobs, const nb::callable& poll) {
        require(jobs > 0, "there must be a thread");
        std::atomic<bool> cancel = false;
        unlocked(Settings{.cancel = &cancel}, jobs, poll,
                 [&](const Threads& threads) { self.find(threads); });
      });
}

}  // namespace facetcli
