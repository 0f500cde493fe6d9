// A set of tight sets, numbered in order of arrival. One writer at a time; readers take no lock.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>

#include "walk/bits.hpp"
#include "walk/memory.hpp"

namespace facetcli {

using Index = std::uint32_t;

class RaySet {
 public:
  // An open-addressing table. A slot holds a ray's hash, then its number plus one.
  struct Slots {
    explicit Slots(int log_size) : shift(32 - log_size), slots(std::size_t(1) << log_size) {}
    std::size_t home(std::uint32_t hash) const { return hash >> shift; }
    std::size_t after(std::size_t at) const { return (at + 1) & (slots.size() - 1); }
    int shift;
    AlignedVector<std::atomic<Word>> slots;
  };
  // A reader's handle. When the set outgrows it, it merely lacks the later rays.
  using View = std::shared_ptr<const Slots>;

  explicit RaySet(int words) : words_(words), table_(std::make_shared<Slots>(8)) {}

  int words() const { return words_; }
  Index size() const { return size_; }
  View view() const { return table_; }
  const Word* operator[](Index index) const { return address(index); }
  void append(Index index, Masks& out) const {
    out.insert(out.end(), address(index), address(index) + words_);
  }

  std::optional<Index> find(const Word* mask) const {
    return find(*table_, mask, hash_mask(mask, words_));
  }

  bool insert(const Word* mask) {
    const std::uint32_t hash = hash_mask(mask, words_);
    if (find(*table_, mask, hash)) return false;
    if (size_ >= table_->slots.size() / 8 * 5) grow();
    const Word place = Word(size_) + kFirstBlock;
    Block& block = blocks_[block_of(place)];
    if (std::has_single_bit(place)) {
      block.reserve(place * words_);
      starts_[block_of(place)] = block.data();
    }
    block.insert(block.end(), mask, mask + words_);
    put(*table_, Word(hash) << 32 | ++size_);
    return true;
  }

  // Calls visit(tight set, its number if the view has it) for each in turn.
  // A look-up reads a slot and then a ray, and both are likely to be far from the processor. So it
  // goes in three stages, and each asks for the memory that the next will read kLead look-ups
  // later.
  template <class Visit>
  void find_each(const Slots& table, std::span<const Word> masks, Visit visit) const {
    with_words([&](auto words) {
      constexpr std::size_t kLead = 16, kRing = 4 * kLead;
      const std::size_t count = masks.size() / words;
      std::uint32_t hashes[kRing];
      std::optional<Index> matches[kRing];  // the first stored ray with the same hash
      for (std::size_t k = 0; k < count + 2 * kLead; ++k) {
        if (k < count) {
          hashes[k % kRing] = hash_mask(&masks[k * words], words);
          __builtin_prefetch(&table.slots[table.home(hashes[k % kRing])]);
        }
        if (const std::size_t at = k - kLead; at < count) {
          matches[at % kRing] = probe(table, hashes[at % kRing], [&](Index index) {
            __builtin_prefetch(address(index)), __builtin_prefetch(address(index) + words - 1);
            return true;
          });
        }
        if (const std::size_t at = k - 2 * kLead; at < count) {
          const Word* mask = &masks[at * words];
          const std::optional<Index> match = matches[at % kRing];
          const bool is_other = match && !same_mask(address(*match), mask, words);
          visit(mask, is_other ? find(table, mask, hashes[at % kRing]) : match);
        }
      }
    });
  }

  // Appends to `out` the tight sets that the view lacks.
  void append_unknown(const Slots& table, std::span<const Word> masks, Masks& out) const {
    find_each(table, masks, [&](const Word* mask, std::optional<Index> number) {
      if (!number) out.insert(out.end(), mask, mask + words_);
    });
  }

 private:
  // Rays lie in blocks of doubling size, so they never move.
  using Block = AlignedVector<Word>;
  static constexpr Word kFirstBlock = 256;
  static int block_of(Word place) { return 63 - std::countl_zero(place); }

  const Word* address(Index index) const {
    const Word place = Word(index) + kFirstBlock;
    const int block = block_of(place);
    return starts_[block] + (place - (Word(1) << block)) * words_;
  }

  // Calls the task with the number of words, as a constant if it is small: its loops then unroll.
  void with_words(auto task) const {
    if (words_ == 2) return task(std::integral_constant<int, 2>());
    if (words_ == 3) return task(std::integral_constant<int, 3>());
    task(words_);
  }

  // The first ray with this hash that is accepted.
  template <class Accept>
  static std::optional<Index> probe(const Slots& table, std::uint32_t hash, Accept accept) {
    for (std::size_t at = table.home(hash);; at = table.after(at)) {
      const Word slot = table.slots[at].load(std::memory_order_acquire);
      if (slot == 0) return std::nullopt;
      if (slot >> 32 == hash && accept(Index(slot) - 1)) return Index(slot) - 1;
    }
  }

  std::optional<Index> find(const Slots& table, const Word* mask, std::uint32_t hash) const {
    return probe(table, hash, [&](Index index) { return same_mask(address(index), mask, words_); });
  }

  static void put(Slots& table, Word slot) {
    std::size_t at = table.home(std::uint32_t(slot >> 32));
    while (table.slots[at].load(std::memory_order_relaxed)) at = table.after(at);
    table.slots[at].store(slot, std::memory_order_release);
  }

  void grow() {
    if (table_->shift == 0) throw std::length_error("more than 2,684,354,560 rays");
    auto larger = std::make_shared<Slots>(33 - table_->shift);
    for (const auto& slot : table_->slots)
      if (const Word value = slot.load(std::memory_order_relaxed)) put(*larger, value);
    table_ = larger;
  }

  int words_;
  Index size_ = 0;
  std::shared_ptr<Slots> table_;
  std::array<Block, 33> blocks_;
  std::array<const Word*, 33> starts_ = {};  // all that readers see of the blocks
};

}  // namespace facetcli
