// A set of rows of one length, numbered in order of arrival.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <vector>

namespace facetcli {

class RowSet {
 public:
  using Row = std::span<const std::int32_t>;
  struct Place {
    int number;
    bool is_new;
  };

  explicit RowSet(std::size_t length) : length_(length), slots_(16) {}

  std::size_t length() const { return length_; }
  int size() const { return size_; }
  Row operator[](int number) const { return {&entries_[number * length_], length_}; }

  Place insert(Row row) {
    const std::uint32_t hash = hash_of(row);
    const std::size_t at = slot_for(row, hash);
    if (slots_[at].number >= 0) return {slots_[at].number, false};
    if (size_ == std::numeric_limits<int>::max()) throw std::length_error("too many rows");
    entries_.insert(entries_.end(), row.begin(), row.end());
    slots_[at] = {hash, size_++};
    if (2 * std::size_t(size_) > slots_.size()) grow();
    return {size_ - 1, true};
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    int number = -1;
  };

  static std::uint32_t hash_of(Row row) {
    std::uint64_t hash = 0;
    for (std::int32_t entry : row) hash = (hash + std::uint32_t(entry)) * 0x9E3779B97F4A7C15u;
    return std::uint32_t(((hash ^ hash >> 32) * 0xBF58476D1CE4E5B9u) >> 32);
  }

  std::size_t home(std::uint32_t hash) const { return hash & (slots_.size() - 1); }
  std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  // The slot that holds the row, or the empty one where it would go.
  std::size_t slot_for(Row row, std::uint32_t hash) const {
    std::size_t at = home(hash);
    for (; slots_[at].number >= 0; at = after(at))
      if (slots_[at].hash == hash && std::ranges::equal((*this)[slots_[at].number], row)) break;
    return at;
  }

  void grow() {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    for (Slot slot : old) {
      if (slot.number < 0) continue;
      std::size_t at = home(slot.hash);
      while (slots_[at].number >= 0) at = after(at);
      slots_[at] = slot;
    }
  }

  std::size_t length_;
  int size_ = 0;
  std::vector<std::int32_t> entries_;
  std::vector<Slot> slots_;  // open addressing, at most half full
};

}  // namespace facetcli
