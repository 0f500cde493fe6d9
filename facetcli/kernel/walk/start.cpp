#include "walk/start.hpp"

#include <random>

namespace facetcli {
namespace {

// Moves the point along a direction until one more row is tight. No move if they are parallel.
void move_to_boundary(const Cone& cone, std::vector<Big>& point, std::vector<Big> direction) {
  Big s_j = 0, e_j = 0;
  for (const SparseRow& row : cone.rows) {
    const Big s = dot(row, point);
    if (s == 0) continue;
    const Big e = dot(row, direction);
    if (s_j == 0 || e * s_j < e_j * s) s_j = s, e_j = e;
  }
  for (std::size_t c = 0; c < point.size(); ++c) direction[c] = s_j * direction[c] - e_j * point[c];
  if (std::ranges::all_of(direction, [](const Big& x) { return x == 0; })) return;
  make_primitive(direction);
  point = direction;
}

Masks descend(const Cone& cone, const Settings& settings, std::mt19937& random) {
  std::vector<Big> point = cone.inner;
  Eliminator<Big> face(cone.dimension());
  Masks mask(words_for(cone.size()));
  std::vector<bool> tight(cone.size());
  while (face.nullity() > 1) {
    settings.check_cancel();
    std::vector<long> choice(cone.dimension());
    for (long& value : choice) value = long(random() % 201) - 100;
    move_to_boundary(cone, point, face.solution([&](int p) { return choice[p]; }));
    for (int i = 0; i < cone.size(); ++i) {
      if (tight[i] || dot(cone.rows[i], point) != 0) continue;
      tight[i] = true;
      set_bit(mask.data(), i);
      face.add(terms_of<Big>(cone.rows[i]));
    }
  }
  return mask;
}

}  // namespace

Masks first_ray(const Cone& cone, const Settings& settings) {
  std::mt19937 random(1);
  const auto degeneracy = [](const Masks& ray) { return count_bits(ray.data(), int(ray.size())); };
  Masks best = descend(cone, settings, random);
  for (int attempt = 0; attempt < 3 && degeneracy(best) > cone.dimension() + 8; ++attempt) {
    Masks ray = descend(cone, settings, random);
    if (degeneracy(ray) < degeneracy(best)) best = ray;
  }
  return best;
}

}  // namespace facetcli
