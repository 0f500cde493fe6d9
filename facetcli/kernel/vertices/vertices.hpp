// The vertices of a problem of one row, counted or listed on several threads.
#pragma once

#include "vertices/candidates.hpp"
#include "walk/threads.hpp"

namespace facetcli::vertices {

class Vertices {
 public:
  Vertices(OneRow row, bool sorts) : row_(std::move(row)), sorts_(sorts) {}

  // Finds the irreducible points, and then the vertices among them.
  void find(const Threads& threads);

  // These may be asked while it works.
  std::uint64_t count() const { return count_; }
  std::uint64_t candidates() const { return candidates_; }
  std::uint64_t tested() const { return tested_; }
  // The memory that the candidates found so far will need, and do not yet have.
  std::uint64_t coming_bytes() const { return is_indexed_ ? 0 : 16 * candidates_; }

  // By its place in ascending order, if they were sorted.
  std::vector<int> point(std::size_t index) const;

 private:
  using Verdicts = std::vector<std::vector<bool>>;  // for each point of each block

  void find_candidates(const Threads& threads);
  Verdicts test_candidates(const Threads& threads);
  void sort(const Verdicts& verdicts, const Settings& settings);

  OneRow row_;
  bool sorts_;
  std::atomic<std::uint64_t> count_ = 0, candidates_ = 0, tested_ = 0;
  std::atomic<bool> is_indexed_ = false;
  std::vector<Block> blocks_;
  std::vector<const Key*> sorted_;
};

}  // namespace facetcli::vertices
