// A group that is too large to be held whole, as a chain of stabilisers (Sims).
//
// Its points are a cone's rows and then the entries of a facet. Level k fixes the entries before
// the k-th, and has one move for each entry that it can bring to that place. So each member is a
// product of one move from each level.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "walk/bits.hpp"

namespace facetcli {

using Permutation = std::vector<int>;
using Entries = std::vector<std::int32_t>;  // facets of equal length, end to end

class Chain {
 public:
  // The one image that stands for all the images of a tight set.
  struct Canonical {
    Masks mask;
    long ways = 1;   // the number of members that give it
    long route = 0;  // one of them: its moves, as the digits of a number
  };

  Chain(int rows, int entries, const std::vector<Permutation>& generators);

  long order() const;  // throws Overflow
  const std::vector<Permutation>& generators() const { return levels_.front().generators; }

  Canonical canonical(const Word* mask) const;
  // The members that keep a tight set, on the rows of that set alone. Null for the identity.
  std::shared_ptr<const Chain> stabiliser(const Word* mask) const;

  // The lexicographically least image of a facet.
  Entries least(const Entries& facet) const;
  // Its distinct images, or `most` of them.
  Entries orbit(const Entries& facet, std::size_t most) const;

 private:
  struct Level {
    std::vector<Permutation> generators, moves, inverses;
    std::vector<int> move_for;  // by entry, or -1
    // By row and then by move: a hash of the next level's orbit in which the row lands.
    std::vector<std::uint32_t> weights;
  };

  void add(int level, const Permutation& member);
  void add_move(int level, const Permutation& member);
  bool holds(int level, Permutation member) const;
  void weigh(int level);
  Permutation member(long route) const;
  void append_image(const Permutation& move, const std::int32_t* facet, Entries& out) const;

  int rows_, entries_, words_;
  std::vector<Level> levels_;
  std::vector<int> moving_;  // the levels with more than one move
};

// Writes the tight set with each row replaced by its image.
inline void permute(const Permutation& images, const Word* mask, int words, Word* out) {
  std::fill_n(out, words, 0);
  for_each_bit(mask, words, [&](int row) { set_bit(out, images[row]); });
}

}  // namespace facetcli
