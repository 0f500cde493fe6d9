// The irreducible points, in a few bytes each, and an index of them by their supports.
#pragma once

#include <atomic>

#include "vertices/one_row.hpp"

namespace facetcli::vertices {

// A stored point is a key for each nonzero, by ascending position, and then 0. Keys are so made
// that points compare as their lists of keys do.
using Key = std::uint32_t;
inline Key key_of(int position, int value) {
  return Key(OneRow::kLargest - position) << 16 | Key(value);
}
inline int position_of(Key key) { return OneRow::kLargest - int(key >> 16); }
inline int value_of(Key key) { return int(key & 0xFFFF); }

// Whole points, one after another.
using Block = std::vector<Key>;
constexpr std::size_t kBlockKeys = 1 << 13;

void for_each_point(const Block& block, auto visit) {
  for (std::size_t k = 0; k < block.size(); ++k)
    if (k == 0 || block[k - 1] == 0) visit(&block[k]);
}

// A hash table that threads fill together. The hash of a support is the sum of its positions'.
class SupportIndex {
 public:
  using Hash = std::uint64_t;

  static Hash hash_of(Key key) {
    Hash hash = Hash(position_of(key) + 1) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 30) * 0xBF58476D1CE4E5B9;
    hash = (hash ^ hash >> 27) * 0x94D049BB133111EB;
    return hash ^ hash >> 31;
  }

  SupportIndex(const std::vector<Block>& blocks, std::size_t points)
      : blocks_(blocks), slots_(2 * points + 1) {}

  void add_block(std::size_t block) {
    for_each_point(blocks_[block], [&](const Key* point) {
      Hash hash = 0;
      for (const Key* key = point; *key; ++key) hash += hash_of(*key);
      const std::uint64_t address = block * kBlockKeys + (point - blocks_[block].data());
      for (std::size_t slot = home(hash);; slot = after(slot)) {
        std::uint64_t empty = 0;
        if (slots_[slot].compare_exchange_strong(empty, tag(hash) | address)) break;
      }
    });
  }

  void prefetch(Hash hash) const { __builtin_prefetch(&slots_[home(hash)]); }

  // Visits every point whose support has this hash, and very seldom another.
  void find(Hash hash, auto visit) const {
    for (std::size_t slot = home(hash); const std::uint64_t entry = slots_[slot];
         slot = after(slot)) {
      const std::uint64_t address = entry ^ tag(hash);
      if (address >> kAddressBits == 0) visit(&blocks_[address / kBlockKeys][address % kBlockKeys]);
    }
  }

 private:
  static constexpr int kAddressBits = 44;  // enough for 64 TB of keys

  static std::uint64_t tag(Hash hash) { return (hash | 1) << kAddressBits; }
  std::size_t home(Hash hash) const { return __uint128_t(hash) * slots_.size() >> 64; }
  std::size_t after(std::size_t slot) const { return slot + 1 < slots_.size() ? slot + 1 : 0; }

  const std::vector<Block>& blocks_;
  std::vector<std::atomic<std::uint64_t>> slots_;  // a tag and an address, or 0
};

}  // namespace facetcli::vertices
