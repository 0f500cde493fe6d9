// One thread's view of a cone: the coordinates and the neighbours of a ray, from its tight set.
// Each is computed in 32-bit integers, then in 64-bit ones; past those it throws Overflow.
#pragma once

#include <memory>
#include <span>

#include "exact/cone.hpp"
#include "walk/bits.hpp"
#include "walk/kept_rays.hpp"
#include "walk/settings.hpp"

namespace facetcli {

using Ray = std::vector<long>;

class Expander {
 public:
  Expander(const Cone& cone, const Settings& settings);
  ~Expander();

  // A positive multiple of the ray, valid until the next call.
  const Ray& coordinates(const Word* mask);
  // Appends the neighbours of each ray in turn and, if rays are to be kept, the ray itself.
  void append_neighbours(std::span<const Word> masks, Masks& out, ShortRays& rays);
  // Those of one ray.
  Masks neighbours(std::span<const Word> mask);
  // Appends every extreme ray, by double description alone; false if that passes the budget.
  bool append_all(Masks& out);

 private:
  struct Workspaces;
  std::unique_ptr<Workspaces> workspaces_;
};

}  // namespace facetcli
