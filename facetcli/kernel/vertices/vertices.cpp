#include "vertices/vertices.hpp"

#include <utility>

#include "vertices/vertex_test.hpp"

namespace facetcli::vertices {

// One thread's part. All threads go through the shortest heads in the same order, and each takes
// the next that none has taken. At kSharedDepth, the longer heads that follow come with it.
class Vertices::Finder {
 public:
  Finder(Vertices& all, std::vector<Block>& blocks, std::atomic<long>& taken,
         const Settings& settings)
      : all_(all), blocks_(blocks), taken_(taken), settings_(settings), test_(all.row_) {}

  bool enters(int depth) {
    settings_.check_cancel();
    return depth != kSharedDepth || takes();
  }
  bool finishes(int depth) { return depth >= kSharedDepth || takes(); }

  void found(Terms point) {
    if (!test_.passes(point)) return;
    ++untold_;
    if (all_.keeps_) keep(point);
    if (untold_ == kToldEvery) tell();
  }

  void tell() { all_.count_ += std::exchange(untold_, 0); }

 private:
  static constexpr int kSharedDepth = 2, kToldEvery = 64;
  static constexpr std::size_t kBlockKeys = 1 << 14;

  bool takes() {
    if (mine_ < met_) mine_ = taken_++;
    return met_++ == mine_;
  }

  void keep(Terms point) {
    if (blocks_.empty() || blocks_.back().size() + point.size() >= kBlockKeys)
      blocks_.emplace_back().reserve(kBlockKeys);
    Block& block = blocks_.back();
    for (Term term : point) {
      const int position = all_.row_.variables[term.variable].position;
      block.push_back(Key(OneRow::kLargest - position) << 16 | Key(term.times));
    }
    std::sort(block.end() - point.size(), block.end(), std::greater());
    block.push_back(0);
  }

  Vertices& all_;
  std::vector<Block>& blocks_;
  std::atomic<long>& taken_;
  const Settings& settings_;
  VertexTest test_;
  long met_ = 0, mine_ = -1;
  int untold_ = 0;
};

void Vertices::find(const Threads& threads) {
  count_ = 0;
  sorted_.clear();
  blocks_.assign(threads.jobs, {});
  std::vector<int> variables(row_.width());
  std::iota(variables.begin(), variables.end(), 0);
  std::atomic<long> taken = 0;
  threads.run(threads.jobs, [&](int thread) {
    Finder finder(*this, blocks_[thread], taken, threads.settings);
    IrreduciblePoints(row_).search(variables, finder);
    finder.tell();
  });
  if (keeps_) threads.run(1, [&](int) { sort(threads.settings); });
}

void Vertices::sort(const Settings& settings) {
  sorted_.reserve(count_);
  for (const std::vector<Block>& blocks : blocks_)
    for (const Block& block : blocks)
      for (std::size_t k = 0; k < block.size(); ++k)
        if (k == 0 || block[k - 1] == 0) sorted_.push_back(&block[k]);
  std::ranges::sort(sorted_, [&](const Key* a, const Key* b) {
    settings.check_cancel();
    while (*a && *a == *b) ++a, ++b;
    return *a < *b;
  });
}

std::vector<int> Vertices::point(std::size_t index) const {
  std::vector<int> entries(row_.width());
  for (const Key* key = sorted_.at(index); *key; ++key)
    entries[OneRow::kLargest - (*key >> 16)] = int(*key & 0xFFFF);
  return entries;
}

}  // namespace facetcli::vertices
