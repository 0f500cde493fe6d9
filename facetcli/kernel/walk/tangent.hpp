// The edges at a very degenerate ray, found by a walk on the cone of its tight rows.
#pragma once

#include "walk/expander.hpp"

namespace facetcli {

[[gnu::noinline]] std::vector<Ray> tangent_rays(const Cone& cone, const std::vector<int>& tight,
                                                const Ray& ray, const Settings& settings);

}  // namespace facetcli
