// The action of a cone's symmetries on tight sets.
#pragma once

#include "exact/cone.hpp"
#include "walk/bits.hpp"

namespace facetcli {

class Orbits {
 public:
  explicit Orbits(const Cone& cone)
      : group_(cone.symmetries), words_(words_for(cone.size())), own_(words_), image_(words_) {}

  // Replaces each tight set by the least of its images.
  void canonicalise(Masks& masks) {
    if (group_.empty()) return;
    for (Word* mask = masks.data(); mask != masks.data() + masks.size(); mask += words_) {
      std::copy_n(mask, words_, own_.begin());
      for (const auto& permutation : group_) {
        apply(permutation, own_.data());
        if (std::lexicographical_compare(image_.begin(), image_.end(), mask, mask + words_))
          std::ranges::copy(image_, mask);
      }
    }
  }

  // The distinct images of a tight set, valid until the next call.
  const Masks& of(const Word* mask) {
    orbit_.assign(mask, mask + words_);
    for (const auto& permutation : group_) {
      apply(permutation, mask);
      bool seen = false;
      for (std::size_t at = 0; at < orbit_.size() && !seen; at += words_)
        seen = same_mask(&orbit_[at], image_.data(), words_);
      if (!seen) orbit_.insert(orbit_.end(), image_.begin(), image_.end());
    }
    return orbit_;
  }

  int size(const Word* mask) { return group_.empty() ? 1 : int(of(mask).size()) / words_; }

 private:
  void apply(const std::vector<int>& permutation, const Word* mask) {
    std::ranges::fill(image_, 0);
    for_each_bit(mask, words_, [&](int row) { set_bit(image_.data(), permutation[row]); });
  }

  const std::vector<std::vector<int>>& group_;
  int words_;
  Masks own_, image_, orbit_;
};

}  // namespace facetcli
