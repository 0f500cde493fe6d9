// The adjacency walk: expand rays until the frontier has none left.
#pragma once

#include "walk/frontier.hpp"

namespace facetcli {

// Expands rays and keeps the neighbours that a set lacks, in canonical form.
class Scout {
 public:
  Scout(const Cone& cone, const Settings& settings)
      : settings_(settings), expander_(cone, settings), orbits_(cone) {}

  void append_unknown(const Word* ray, const RaySet& rays, const RaySet::Slots& known, Masks& out) {
    settings_.check_cancel();
    neighbours_.clear();
    expander_.append_neighbours(ray, neighbours_);
    orbits_.canonicalise(neighbours_);
    rays.keep_unknown(known, neighbours_, hashes_);
    out.insert(out.end(), neighbours_.begin(), neighbours_.end());
  }

 private:
  const Settings& settings_;
  Expander expander_;
  Orbits orbits_;
  Masks neighbours_;
  std::vector<std::uint32_t> hashes_;
};

// The work of one thread. Any number may run on the same frontier.
inline void expand_until_done(Frontier& frontier, const Cone& cone, const Settings& settings) {
  Scout scout(cone, settings);
  Masks unknown;
  for (;;) {
    const Frontier::Batch batch = frontier.take(128, true);
    if (batch.rays.empty()) return;
    try {
      unknown.clear();
      for (Index ray : batch.rays)
        scout.append_unknown(frontier.rays()[ray], frontier.rays(), *batch.known, unknown);
      frontier.finish(batch.rays, unknown);
    } catch (...) {
      frontier.give_back(batch.rays);
      throw;
    }
  }
}

}  // namespace facetcli
