// The adjacency walk: expand rays until the frontier has none left.
#pragma once

#include "walk/frontier.hpp"

namespace facetcli {

// Expands rays and keeps the neighbours that a set lacks, in canonical form.
class Scout {
 public:
  // Enough to fill the lanes of the ratio test, and few enough for the neighbours to stay cached.
  static constexpr std::size_t kRaysAtOnce = 32;

  Scout(const Cone& cone, const Settings& settings) : expander_(cone, settings), orbits_(cone) {}

  void append_unknown(std::span<const Word> batch, const RaySet& rays, const RaySet::Slots& known,
                      Masks& out) {
    expanded_.clear();
    const std::size_t piece = kRaysAtOnce * rays.words();
    for (std::size_t first = 0; first < batch.size(); first += piece) {
      neighbours_.clear();
      const std::size_t count = std::min(piece, batch.size() - first);
      expander_.append_neighbours(batch.subspan(first, count), neighbours_, expanded_);
      orbits_.canonicalise(neighbours_);
      rays.append_unknown(known, neighbours_, out);
    }
  }

  // The rays of the last batch, if the settings keep them.
  const ShortRays& expanded() const { return expanded_; }

 private:
  Expander expander_;
  Orbits orbits_;
  Masks neighbours_;
  ShortRays expanded_;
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
      scout.append_unknown(batch.masks, frontier.rays(), *batch.known, unknown);
      frontier.finish(batch.rays, unknown, scout.expanded());
    } catch (...) {
      frontier.give_back(batch.rays);
      throw;
    }
  }
}

}  // namespace facetcli
