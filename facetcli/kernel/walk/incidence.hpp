// Which rays are tight on which rows, kept both ways: as a tight set for each ray, and as a set
// of rays for each row. The second answers a question for 256 rays with one vector instruction.
#pragma once

#include "walk/bits.hpp"
#include "walk/lanes.hpp"

namespace facetcli {

typedef Word Block __attribute__((vector_size(32)));  // a set of 256 consecutive rays
constexpr int kBlockWords = 4, kBlockRays = 256;

[[gnu::always_inline]] inline Block load_block(const Word* from) {
  Block block;
  std::memcpy(&block, from, sizeof block);
  return block;
}

inline bool is_empty(const Block& block) {
  return (block[0] | block[1] | block[2] | block[3]) == 0;
}

// kWords is the length of a tight set, or 0 if only reset() tells it.
template <int kWords>
class Incidence {
 public:
  void reset(int rows) {
    rows_ = rows, words_ = words_for(rows), blocks_ = 0;
    columns_.clear();
    own_.resize(rows + 1);
  }

  int words() const { return kWords ? kWords : words_; }
  int blocks() const { return blocks_; }
  Word* mask(int ray) { return &masks_[std::size_t(ray) * words()]; }

  void make_room(int ray) {
    if (ray < blocks_ * kBlockRays) return;
    blocks_ = ray / kBlockRays + 1;
    columns_.resize(std::size_t(blocks_) * (rows_ + 1) * kBlockWords);
    masks_.resize(std::max(masks_.size(), std::size_t(blocks_) * kBlockRays * words()));
  }

  // Enters the rays 0, 1, ... of a simplicial cone: each is tight on all these rows but its own.
  void start_simplicial(const std::vector<int>& rows) {
    int rank = 0;
    for (int row : rows) own_[rank] = row, rank += row >= 0;
    make_room(rank);
    std::fill_n(mask(rank), words(), 0);
    for (int ray = 0; ray < rank; ++ray) set_bit(mask(rank), own_[ray]);
    for (int first = 0; first < rank; first += 64) {
      const Word all = rank - first < 64 ? (Word(1) << (rank - first)) - 1 : ~Word(0);
      Word* column = column_word(first);
      column[rows_ * kBlockWords] = all;
      for (int k = 0; k < rank; ++k) column[own_[k] * kBlockWords] = all;
    }
    for (int ray = 0; ray < rank; ++ray) {
      std::copy_n(mask(rank), words(), mask(ray));
      mask(ray)[own_[ray] / 64] ^= Word(1) << own_[ray] % 64;
      column_word(ray)[own_[ray] * kBlockWords] ^= Word(1) << ray % 64;
    }
  }

  // Enters a ray with the tight set that mask(ray) holds, or takes it out again.
  void toggle(int ray) {
    Word* first = column_word(ray);
    const Word bit = Word(1) << ray % 64;
    first[rows_ * kBlockWords] ^= bit;
    for_each_bit(mask(ray), words(), [&](int row) { first[row * kBlockWords] ^= bit; });
  }

  void mark_if(bool tight, int ray, int row) {
    mask(ray)[row / 64] |= Word(tight) << row % 64;
    column_word(ray)[row * kBlockWords] |= Word(tight) << ray % 64;
  }

  // Sets `near` to the other rays that share at least `shared` tight rows with this one.
  void find_near(int ray, int shared, Word* near) {
    const int count = list_own(mask(ray), mask(ray)), misses = count - shared;
    misses < 4    ? count_misses<2>(count, misses, near)
    : misses < 16 ? count_misses<4>(count, misses, near)
    : misses < 64 ? count_misses<6>(count, misses, near)
                  : count_misses<24>(count, misses, near);
    near[ray / 64] ^= Word(1) << ray % 64;
  }

  // Whether a ray of `near` other than b is tight wherever both a and b are.
  bool covered(int a, int b, Word* near) {
    const int count = list_own(mask(a), mask(b));
    near[b / 64] ^= Word(1) << b % 64;
    bool found = false;
    for (int block = 0; block < blocks_ && !found; ++block) {
      Block rays = load_block(near + block * kBlockWords);
      if (is_empty(rays)) continue;
      const Word* columns = block_start(block);
      for (int k = 0; k < count; ++k) rays &= load_block(columns + own_[k]);
      found = !is_empty(rays);
    }
    near[b / 64] ^= Word(1) << b % 64;
    return found;
  }

 private:
  // A block holds one set of rays for each row, then the set of all its rays.
  Word* block_start(int block) { return &columns_[std::size_t(block) * (rows_ + 1) * kBlockWords]; }
  Word* column_word(unsigned ray) { return block_start(ray / kBlockRays) + ray % kBlockRays / 64; }

  int list_own(const Word* a, const Word* b) {
    int count = 0, *own = own_.data();
    for (int w = 0; w < words(); ++w)
      for (Word rest = a[w] & b[w]; rest; rest &= rest - 1)
        own[count++] = (64 * w + std::countr_zero(rest)) * kBlockWords;
    return count;
  }

  // Counts, in binary and for all rays at once, the listed rows on which a ray is not tight.
  // The counter starts so that it overflows at one more than the misses allowed.
  template <int kBits>
  void count_misses(int count, int misses, Word* near) {
    static constexpr Word kFilled[2][kBlockWords] = {{}, {~0UL, ~0UL, ~0UL, ~0UL}};
    for (int block = 0; block < blocks_; ++block) {
      const Word* columns = block_start(block);
      Block rays = load_block(columns + rows_ * kBlockWords), digits[kBits];
      for (int d = 0; d < kBits; ++d) digits[d] = load_block(kFilled[~misses >> d & 1]);
      for (int k = 0; k < count; ++k) {
        Block carry = ~load_block(columns + own_[k]);
        for (Block& digit : digits) {
          digit ^= carry;
          carry &= ~digit;
        }
        rays &= ~carry;
      }
      std::memcpy(near + block * kBlockWords, &rays, sizeof rays);
    }
  }

  int rows_ = 0, words_ = 1, blocks_ = 0;
  Masks masks_, columns_;
  std::vector<int> own_;
};

}  // namespace facetcli
