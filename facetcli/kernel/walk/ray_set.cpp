#include "walk/ray_set.hpp"

namespace facetcli {

// A look-up reads a slot and then a ray, and both are likely to be far from the processor. So it
// goes in three stages, and each asks for the memory that the next will read kLead look-ups later.
void RaySet::append_unknown(const Slots& table, std::span<const Word> masks, Masks& out) const {
  constexpr std::size_t kLead = 16, kRing = 4 * kLead;
  const int words = words_;
  const std::size_t count = masks.size() / words;
  std::uint32_t hashes[kRing];
  const Word* matches[kRing];  // the first stored ray with the same hash, if any

  const auto ask_for_slot = [&](std::size_t k) {
    hashes[k % kRing] = hash_mask(&masks[k * words], words);
    __builtin_prefetch(&table.slots[table.home(hashes[k % kRing])]);
  };
  const auto ask_for_ray = [&](std::size_t k) {
    matches[k % kRing] = nullptr;
    probe(table, hashes[k % kRing], [&](Index index) {
      const Word* match = matches[k % kRing] = address(index);
      __builtin_prefetch(match);
      __builtin_prefetch(match + words - 1);
      return true;
    });
  };
  const auto decide = [&](std::size_t k) {
    const Word *mask = &masks[k * words], *match = matches[k % kRing];
    if (match && (same_mask(match, mask, words) || find(table, mask, hashes[k % kRing]))) return;
    out.insert(out.end(), mask, mask + words);
  };
  for (std::size_t k = 0; k < count + 2 * kLead; ++k) {
    if (k < count) ask_for_slot(k);
    if (k >= kLead && k < count + kLead) ask_for_ray(k - kLead);
    if (k >= 2 * kLead) decide(k - 2 * kLead);
  }
}

}  // namespace facetcli
