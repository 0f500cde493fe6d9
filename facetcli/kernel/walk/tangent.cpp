#include "walk/tangent.hpp"

#include "walk/walk.hpp"

namespace facetcli {
namespace {

// The tight rows vanish on the ray, so adding a multiple of it makes any one of its nonzero
// coordinates 0. Leaving that coordinate out gives a pointed cone of one dimension less.
Cone without_column(const Cone& cone, const std::vector<int>& tight, const Ray& ray, int gone) {
  Cone tangent;
  for (int i : tight) {
    SparseRow& row = tangent.rows.emplace_back();
    for (auto [column, coefficient] : cone.rows[i])
      if (column != gone) row.emplace_back(column - (column > gone), coefficient);
  }
  const long sign = ray[gone] < 0 ? -1 : 1;
  for (int c = 0; c < cone.dimension(); ++c)
    if (c != gone)
      tangent.inner.push_back(sign * (ray[gone] * cone.inner[c] - ray[c] * cone.inner[gone]));
  make_primitive(tangent.inner);
  return tangent;
}

}  // namespace

std::vector<Ray> tangent_rays(const Cone& cone, const std::vector<int>& tight, const Ray& ray,
                              std::shared_ptr<const Chain> stabiliser, const Settings& settings) {
  const int gone = int(std::ranges::find_if(ray, [](long x) { return x != 0; }) - ray.begin());
  Cone tangent = without_column(cone, tight, ray, gone);
  tangent.chain = std::move(stabiliser);
  Frontier frontier(tangent, settings);
  frontier.seed();
  expand_until_done(frontier, tangent, settings);
  // A cone has more rays than any of them has edges, so the walks around this one can stop too.
  if (settings.refuses_enough && frontier.status().found >= settings.enough)
    throw std::length_error("a ray has too many edges");

  Expander expander(tangent, settings);
  std::vector<Ray> edges;
  for (Index i = 0; i < frontier.rays().size(); ++i) {
    Ray& edge = edges.emplace_back(expander.coordinates(frontier.rays()[i]));
    edge.insert(edge.begin() + gone, 0);
  }
  return edges;
}

}  // namespace facetcli
