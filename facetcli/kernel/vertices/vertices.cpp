#include "vertices/vertices.hpp"

#include "vertices/irreducible.hpp"
#include "vertices/vertex_test.hpp"

namespace facetcli::vertices {
namespace {

// One thread's part of the search. All threads go through the shortest heads in the same order, and
// each takes the next that none has taken. At kSharedDepth, the longer heads come with it.
struct Collector {
  static constexpr int kSharedDepth = 2;

  bool enters(int depth) {
    settings.check_cancel();
    return depth != kSharedDepth || takes();
  }
  bool finishes(int depth) { return depth >= kSharedDepth || takes(); }

  bool takes() {
    if (mine < met) mine = taken++;
    return met++ == mine;
  }

  void found(Terms point) {
    if (blocks.empty() || blocks.back().size() + point.size() >= kBlockKeys) {
      tell();
      blocks.emplace_back().reserve(kBlockKeys);
    }
    Block& block = blocks.back();
    for (Term term : point)
      block.push_back(key_of(row.variables[term.variable].position, term.times));
    std::sort(block.end() - point.size(), block.end(), std::greater());
    block.push_back(0);
    ++untold;
  }

  void tell() {
    total += untold;
    untold = 0;
  }

  const OneRow& row;
  const Settings& settings;
  std::atomic<long>& taken;
  std::atomic<std::uint64_t>& total;
  std::vector<Block>& blocks;
  long met = 0, mine = -1, untold = 0;
};

}  // namespace

void Vertices::find(const Threads& threads) {
  if (candidates_) throw std::logic_error("the vertices have been sought before");
  find_candidates(threads);
  threads.poll();
  const Verdicts verdicts = test_candidates(threads);
  if (sorts_) threads.run(1, [&](int) { sort(verdicts, threads.settings); });
}

void Vertices::find_candidates(const Threads& threads) {
  std::vector<std::vector<Block>> parts(threads.jobs);
  std::atomic<long> taken = 0;
  threads.run(threads.jobs, [&](int thread) {
    Collector collector{row_, threads.settings, taken, candidates_, parts[thread]};
    IrreduciblePoints(row_, collector).search();
    collector.tell();
  });
  for (std::vector<Block>& part : parts)
    for (Block& block : part) blocks_.push_back(std::move(block));
}

Vertices::Verdicts Vertices::test_candidates(const Threads& threads) {
  SupportIndex index(blocks_, candidates_);
  is_indexed_ = true;
  threads.share(blocks_.size(), [&](std::size_t block, auto) { index.add_block(block); });
  Verdicts verdicts(blocks_.size());
  const auto test_block = [&](std::size_t block, VertexTest& test) {
    std::vector<bool> passed;
    for_each_point(blocks_[block], [&](const Key* point) { passed.push_back(test.passes(point)); });
    count_ += std::count(passed.begin(), passed.end(), true);
    tested_ += passed.size();
    verdicts[block] = std::move(passed);
  };
  threads.share<VertexTest>(blocks_.size(), test_block, index);
  return verdicts;
}

void Vertices::sort(const Verdicts& verdicts, const Settings& settings) {
  sorted_.reserve(count_);
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    auto is_vertex = verdicts[block].begin();
    for_each_point(blocks_[block], [&](const Key* point) {
      if (*is_vertex++) sorted_.push_back(point);
    });
  }
  std::sort(sorted_.begin(), sorted_.end(), [&](const Key* a, const Key* b) {
    settings.check_cancel();
    while (*a && *a == *b) ++a, ++b;
    return *a < *b;
  });
}

std::vector<int> Vertices::point(std::size_t index) const {
  std::vector<int> entries(row_.width());
  for (const Key* key = sorted_.at(index); *key; ++key) entries[position_of(*key)] = value_of(*key);
  return entries;
}

}  // namespace facetcli::vertices
