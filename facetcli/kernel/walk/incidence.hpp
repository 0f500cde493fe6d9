// Which rays are tight on which rows, kept both ways: as a tight set for each ray, and as a set
// of rays for each row. The second answers a question for 256 rays with one vector instruction.
#pragma once

#include "walk/adjacency.hpp"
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

[[gnu::always_inline]] inline void store_block(Word* to, const Block& block) {
  std::memcpy(to, &block, sizeof block);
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
    listed_.resize(rows + 1);
  }

  // Enters the rays 0, 1, ... of a simplicial cone: each is tight on all these rows but its own.
  void start_simplicial(const std::vector<int>& rows) {
    int rank = 0;
    for (int row : rows) listed_[rank] = row, rank += row >= 0;
    make_room(rank);
    std::fill_n(mask(rank), words(), 0);
    for (int ray = 0; ray < rank; ++ray) set_bit(mask(rank), listed_[ray]);
    for (int first = 0; first < rank; first += 64) {
      const Word all = rank - first < 64 ? (Word(1) << (rank - first)) - 1 : ~Word(0);
      Word* column = column_word(first);
      column[rows_ * kBlockWords] = all;
      for (int k = 0; k < rank; ++k) column[listed_[k] * kBlockWords] = all;
    }
    for (int ray = 0; ray < rank; ++ray) {
      std::copy_n(mask(rank), words(), mask(ray));
      mask(ray)[listed_[ray] / 64] ^= Word(1) << listed_[ray] % 64;
      column_word(ray)[listed_[ray] * kBlockWords] ^= Word(1) << ray % 64;
    }
  }

  int rows() const { return rows_; }
  Word* mask(int ray) { return &masks_[std::size_t(ray) * words()]; }

  // A copy that holds these rays, with room for more rows.
  Incidence with_rows(int rows, std::span<const int> rays) {
    Incidence wider;
    wider.reset(rows);
    for (int ray : rays) {
      wider.add(ray, 0);
      for_each_bit(mask(ray), words(), [&](int row) { wider.mark_if(true, ray, row); });
    }
    return wider;
  }

  // Enters a ray whose tight set lies in its first word.
  void add(int ray, Word tight) {
    make_room(ray);
    std::fill_n(mask(ray), words(), 0);
    *mask(ray) = tight;
    toggle(ray);
  }

  // Enters a ray on the edge between two others, where it meets a row.
  void add_between(int ray, RayPair ends, int row) {
    make_room(ray);
    for (int w = 0; w < words(); ++w) mask(ray)[w] = mask(ends.first)[w] & mask(ends.second)[w];
    set_bit(mask(ray), row);
    toggle(ray);
  }

  void remove(int ray) { toggle(ray); }

  void mark_if(bool tight, int ray, int row) {
    mask(ray)[row / 64] |= Word(tight) << row % 64;
    column_word(ray)[row * kBlockWords] |= Word(tight) << ray % 64;
  }

  // Sets the rays that `append_edges` pairs others with.
  void set_other_side(std::span<const int> rays) {
    other_side_.assign(std::size_t(blocks_) * kBlockWords, 0);
    near_.resize(other_side_.size());
    next_.resize(other_side_.size());
    for (int ray : rays) set_bit(other_side_.data(), ray);
  }

  // Appends the pairs of this ray and those of the other side that are adjacent to it, by their
  // numbers. Adjacent rays share at least `shared` rows, and so must any third that parts them.
  void append_edges(int ray, int shared, std::vector<RayPair>& out) {
    const int count = list_rows([&](int w) { return mask(ray)[w]; });
    find_near(ray, count, count - shared);
    drop_those_parted_by_the_next(ray);
    for (int block : occupied_) {
      for (int w = block * kBlockWords; w < (block + 1) * kBlockWords; ++w) {
        for (Word rest = (near_[w] | next_[w]) & other_side_[w]; rest; rest &= rest - 1) {
          const int other = 64 * w + std::countr_zero(rest);
          if (has_bit(next_.data(), other) || !is_parted_from(other)) out.push_back({ray, other});
        }
      }
    }
  }

 private:
  int words() const { return kWords ? kWords : words_; }

  void make_room(int ray) {
    if (ray < blocks_ * kBlockRays) return;
    blocks_ = ray / kBlockRays + 1;
    columns_.resize(std::size_t(blocks_) * (rows_ + 1) * kBlockWords);
    masks_.resize(std::max(masks_.size(), std::size_t(blocks_) * kBlockRays * words()));
  }

  // Enters a ray with the tight set that mask(ray) holds, or takes it out again.
  void toggle(int ray) {
    Word* first = column_word(ray);
    const Word bit = Word(1) << ray % 64;
    first[rows_ * kBlockWords] ^= bit;
    for_each_bit(mask(ray), words(), [&](int row) { first[row * kBlockWords] ^= bit; });
  }

  // Sets near_ to the other rays that lack at most `misses` of the rows listed, and next_ to those
  // that lack just one. Losing one row loses at most one of the rank, so those are adjacent.
  void find_near(int ray, int count, int misses) {
    misses < 4    ? count_misses<2>(count, misses)
    : misses < 8  ? count_misses<3>(count, misses)
    : misses < 16 ? count_misses<4>(count, misses)
    : misses < 64 ? count_misses<6>(count, misses)
                  : count_misses<24>(count, misses);
    near_[ray / 64] ^= Word(1) << ray % 64;
  }

  // A ray of next_ parts this ray from every other that lacks the same row. That is most of near_.
  // What is left of near_ can only differ on the ray's other rows, which become open_.
  void drop_those_parted_by_the_next(int ray) {
    open_.assign(mask(ray), mask(ray) + words());
    for (int block : occupied_) {
      for_each_bit(&next_[block * kBlockWords], kBlockWords, [&](int bit) {
        for (int w = 0; w < words(); ++w) open_[w] &= mask(block * kBlockRays + bit)[w];
      });
    }
    const int lacked = list_rows([&](int w) { return mask(ray)[w] & ~open_[w]; });
    for (int block : occupied_)
      store_block(&near_[block * kBlockWords], near_and_tight(block, lacked));
  }

  // Whether a third ray of near_ is tight on all the open rows that this one is.
  bool is_parted_from(int other) {
    const int count = list_rows([&](int w) { return open_[w] & mask(other)[w]; });
    near_[other / 64] ^= Word(1) << other % 64;
    const bool found = std::ranges::any_of(
        occupied_, [&](int block) { return !is_empty(near_and_tight(block, count)); });
    near_[other / 64] ^= Word(1) << other % 64;
    return found;
  }

  // The rays of a block that are in near_, and tight on the first `count` rows listed.
  Block near_and_tight(int block, int count) {
    Block rays = load_block(&near_[block * kBlockWords]);
    const Word* columns = block_start(block);
    for (int k = 0; k < count; ++k) rays &= load_block(columns + listed_[k]);
    return rays;
  }

  // A block holds one set of rays for each row, then the set of all its rays.
  Word* block_start(int block) { return &columns_[std::size_t(block) * (rows_ + 1) * kBlockWords]; }
  Word* column_word(unsigned ray) { return block_start(ray / kBlockRays) + ray % kBlockRays / 64; }

  int list_rows(auto word_of_rows) {
    int count = 0, *rows = listed_.data();
    for (int w = 0; w < words(); ++w)
      for (Word rest = word_of_rows(w); rest; rest &= rest - 1)
        rows[count++] = (64 * w + std::countr_zero(rest)) * kBlockWords;
    return count;
  }

  // Counts, in binary and for all rays at once, the listed rows on which a ray is not tight.
  // The counter starts so that it overflows at one more than the misses allowed: at -misses - 1.
  template <int kBits>
  void count_misses(int count, int misses) {
    static constexpr Word kFilled[2][kBlockWords] = {{}, {~0UL, ~0UL, ~0UL, ~0UL}};
    occupied_.resize(blocks_);
    int occupied = 0;
    for (int block = 0; block < blocks_; ++block) {
      const Word* columns = block_start(block);
      Block rays = load_block(columns + rows_ * kBlockWords), digits[kBits];
      for (int d = 0; d < kBits; ++d) digits[d] = load_block(kFilled[~misses >> d & 1]);
      for (int k = 0; k < count; ++k) {
        Block carry = ~load_block(columns + listed_[k]);
        for (Block& digit : digits) {
          digit ^= carry;
          carry &= ~digit;
        }
        rays &= ~carry;
      }
      occupied_[occupied] = block;
      occupied += !is_empty(rays);
      store_block(&near_[block * kBlockWords], rays);
      for (int d = 0; d < kBits; ++d) rays &= digits[d] ^ load_block(kFilled[~-misses >> d & 1]);
      store_block(&next_[block * kBlockWords], rays);
    }
    occupied_.resize(occupied);
  }

  int rows_ = 0, words_ = 1, blocks_ = 0;
  Masks masks_, columns_;
  std::vector<int> listed_;
  Masks near_, next_, other_side_;  // sets of rays
  std::vector<int> occupied_;       // the blocks in which `find_near` has found any
  Masks open_;                      // a set of rows
};

}  // namespace facetcli
