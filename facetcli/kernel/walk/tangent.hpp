// The edges at a very degenerate ray, found by a walk on the cone of its tight rows.
#pragma once

#include "walk/expander.hpp"

namespace facetcli {

// With a group on those rows, which must be ascending, it gives one edge of each orbit.
[[gnu::noinline]] std::vector<Ray> tangent_rays(const Cone& cone, const std::vector<int>& tight,
                                                const Ray& ray,
                                                std::shared_ptr<const Chain> stabiliser,
                                                const Settings& settings);

}  // namespace facetcli
