// An extreme ray to start a walk from.
#pragma once

#include "exact/cone.hpp"
#include "walk/bits.hpp"
#include "walk/settings.hpp"

namespace facetcli {

// The least degenerate of a few rays reached from the inner point. The same on every run.
Masks first_ray(const Cone& cone, const Settings& settings);

}  // namespace facetcli
