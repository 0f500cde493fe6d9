// The action of a cone's symmetries on tight sets.
#pragma once

#include "exact/cone.hpp"
#include "walk/chain.hpp"

namespace facetcli {

class Orbits {
 public:
  explicit Orbits(const Cone& cone)
      : group_(cone.symmetries),
        chain_(cone.chain.get()),
        order_(chain_ ? chain_->order() : long(group_.size()) + 1),
        words_(words_for(cone.size())),
        own_(words_),
        image_(words_) {}

  const std::vector<Permutation>& generators() const {
    return chain_ ? chain_->generators() : group_;
  }

  // Replaces each tight set by the image that stands for its orbit: in a small group, the least.
  void canonicalise(Masks& masks) {
    if (order_ == 1) return;
    for (Word* mask = masks.data(); mask != masks.data() + masks.size(); mask += words_) {
      if (chain_) {
        std::ranges::copy(chain_->canonical(mask).mask, mask);
        continue;
      }
      std::copy_n(mask, words_, own_.begin());
      for (const auto& permutation : group_) {
        apply(permutation, own_.data());
        if (std::lexicographical_compare(image_.begin(), image_.end(), mask, mask + words_))
          std::ranges::copy(image_, mask);
      }
    }
  }

  // The distinct images of a tight set under a small group, valid until the next call.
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

  long size(const Word* mask) {
    if (order_ == 1) return 1;
    return chain_ ? order_ / chain_->canonical(mask).ways : long(of(mask).size()) / words_;
  }

 private:
  void apply(const Permutation& permutation, const Word* mask) {
    permute(permutation, mask, words_, image_.data());
  }

  const std::vector<Permutation>& group_;
  const Chain* chain_;
  long order_;
  int words_;
  Masks own_, image_, orbit_;
};

}  // namespace facetcli
