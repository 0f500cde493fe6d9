#include "walk/start.hpp"

#include <random>

namespace facetcli {
namespace {

// The row's value at a point, without the temporaries of `dot`.
void evaluate(const SparseRow& row, const std::vector<Big>& point, Big& value) {
  value = 0;
  for (auto [column, coefficient] : row) {
    const auto add = coefficient < 0 ? mpz_submul_ui : mpz_addmul_ui;
    add(value.get_mpz_t(), point[column].get_mpz_t(), std::abs(coefficient));
  }
}

// Moves the point along a direction until one more row is tight. No move if they are parallel.
void move_to_boundary(const Cone& cone, std::vector<Big>& point, std::vector<Big> direction) {
  Big s, e, s_j = 0, e_j = 0, own, best;
  for (const SparseRow& row : cone.rows) {
    evaluate(row, point, s);
    if (s == 0) continue;
    evaluate(row, direction, e);
    own = e * s_j, best = e_j * s;
    if (s_j == 0 || own < best) s_j = s, e_j = e;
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
  Big slack;
  while (face.nullity() > 1) {
    settings.check_cancel();
    std::vector<long> choice(cone.dimension());
    for (long& value : choice) value = long(random() % 201) - 100;
    move_to_boundary(cone, point, face.solution([&](int p) { return choice[p]; }));
    for (int i = 0; i < cone.size(); ++i) {
      if (tight[i]) continue;
      evaluate(cone.rows[i], point, slack);
      if (slack != 0) continue;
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
