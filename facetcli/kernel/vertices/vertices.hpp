// The vertices of a problem of one row, counted or listed on several threads.
#pragma once

#include <atomic>

#include "vertices/one_row.hpp"
#include "walk/threads.hpp"

namespace facetcli::vertices {

class Vertices {
 public:
  Vertices(OneRow row, bool keeps) : row_(std::move(row)), keeps_(keeps) {}

  // Finds them all, and sorts them if they are kept.
  void find(const Threads& threads);
  // So far. It may be asked while they are sought.
  std::uint64_t count() const { return count_; }
  // By its place in ascending order.
  std::vector<int> point(std::size_t index) const;

 private:
  class Finder;

  // A kept point is a key for each term, by ascending position, and then 0. Keys are so made that
  // points compare as their lists of keys do.
  using Key = std::uint32_t;
  using Block = std::vector<Key>;  // of whole points
  void sort(const Settings& settings);

  OneRow row_;
  bool keeps_;
  std::atomic<std::uint64_t> count_ = 0;
  std::vector<std::vector<Block>> blocks_;  // of each thread
  std::vector<const Key*> sorted_;
};

}  // namespace facetcli::vertices
