#include "walk/chain.hpp"

#include <algorithm>
#include <cstring>
#include <random>

#include "exact/number.hpp"
#include "walk/ray_set.hpp"

namespace facetcli {
namespace {

Permutation identity(std::size_t size) {
  Permutation same(size);
  std::iota(same.begin(), same.end(), 0);
  return same;
}

Permutation product(const Permutation& outer, Permutation inner) {
  for (int& point : inner) point = outer[point];
  return inner;
}

Permutation inverse(const Permutation& images) {
  Permutation sources(images.size());
  for (std::size_t point = 0; point < images.size(); ++point) sources[images[point]] = int(point);
  return sources;
}

// Sorts the candidates, and makes one of those that are equal.
void merge(std::vector<Chain::Canonical>& found) {
  std::ranges::sort(found, {}, &Chain::Canonical::mask);
  std::size_t last = 0;
  for (std::size_t i = 1; i < found.size(); ++i) {
    if (found[i].mask == found[last].mask)
      found[last].ways += found[i].ways;
    else
      std::swap(found[++last], found[i]);
  }
  found.resize(last + 1);
}

}  // namespace

Chain::Chain(int rows, int entries, const std::vector<Permutation>& generators)
    : rows_(rows), entries_(entries), words_(words_for(rows)), levels_(entries + 1) {
  const Permutation same = identity(rows + entries);
  for (const Permutation& generator : generators) {
    Permutation sorted = generator;
    if (sorted.size() == same.size()) {
      std::sort(sorted.begin(), sorted.begin() + rows);
      std::sort(sorted.begin() + rows, sorted.end());
    }
    if (sorted != same) throw std::invalid_argument("a generator is no permutation");
    add(0, generator);
  }
  for (int k = 0; k < entries; ++k)
    if (levels_[k].moves.size() > 1) moving_.push_back(k), weigh(k);
}

// Knuth's form of the Schreier-Sims method. The member fixes the entries before the level's.
void Chain::add(int level, const Permutation& member) {
  if (holds(level, member)) return;
  if (level == entries_) throw std::invalid_argument("a symmetry moves rows but no entry");
  Level& own = levels_[level];
  own.generators.push_back(member);
  if (own.moves.empty()) {
    own.move_for.assign(entries_, -1);
    return add_move(level, identity(member.size()));
  }
  for (std::size_t i = 0, known = own.moves.size(); i < known; ++i)
    add_move(level, product(member, own.moves[i]));
}

void Chain::add_move(int level, const Permutation& member) {
  Level& own = levels_[level];
  int& move = own.move_for[member[rows_ + level] - rows_];
  if (move >= 0) return add(level + 1, product(own.inverses[move], member));
  move = int(own.moves.size());
  own.moves.push_back(member);
  own.inverses.push_back(inverse(member));
  for (const Permutation& generator : own.generators) add_move(level, product(generator, member));
}

bool Chain::holds(int level, Permutation member) const {
  for (; level < entries_; ++level) {
    const int entry = member[rows_ + level] - rows_;
    if (entry == level) continue;
    const Level& own = levels_[level];
    if (own.moves.empty() || own.move_for[entry] < 0) return false;
    member = product(own.inverses[own.move_for[entry]], std::move(member));
  }
  return std::ranges::is_sorted(member);
}

// Checkpoints hold canonical tight sets, so these weights must stay as they are.
void Chain::weigh(int level) {
  std::vector<std::uint32_t> weight(rows_);
  for (Word first = 0; first < Word(rows_); ++first) {
    const std::uint32_t hash = hash_mask(&first, 1) | 1;
    for (std::vector<int> waiting = {int(first)}; !waiting.empty();) {
      const int row = waiting.back();
      waiting.pop_back();
      if (weight[row]) continue;
      weight[row] = hash;
      for (const Permutation& next : levels_[level + 1].generators) waiting.push_back(next[row]);
    }
  }
  Level& own = levels_[level];
  for (int row = 0; row < rows_; ++row)
    for (const Permutation& back : own.inverses) own.weights.push_back(weight[back[row]]);
}

long Chain::order() const {
  Checked count = 1;
  for (int k : moving_) count = count * long(levels_[k].moves.size());
  return count.get();
}

Permutation Chain::member(long route) const {
  Permutation whole = identity(rows_ + entries_);
  for (auto k = moving_.rbegin(); k != moving_.rend(); ++k) {
    const auto& moves = levels_[*k].moves;
    whole = product(moves[route % moves.size()], std::move(whole));
    route /= moves.size();
  }
  return whole;
}

// No later move changes the weight that an image has at a level. So keeping only the lightest at
// each level leaves the same images in the end, from whichever set of an orbit it starts.
Chain::Canonical Chain::canonical(const Word* mask) const {
  std::vector<Canonical> kept = {{Masks(mask, mask + words_)}}, next;
  std::vector<std::uint32_t> sums;
  for (int k : moving_) {
    const Level& level = levels_[k];
    const std::size_t count = level.moves.size();
    sums.assign(kept.size() * count, 0);
    for (std::size_t i = 0; i < kept.size(); ++i)
      for_each_bit(kept[i].mask.data(), words_, [&, own = &sums[i * count]](int row) {
        const std::uint32_t* weights = &level.weights[row * count];
        for (std::size_t move = 0; move < count; ++move) own[move] += weights[move];
      });
    const std::uint32_t lightest = std::ranges::min(sums);
    next.clear();
    for (std::size_t at = 0; at < sums.size(); ++at) {
      if (sums[at] != lightest) continue;
      const Canonical& from = kept[at / count];
      next.push_back({Masks(words_), from.ways, long(from.route * count + at % count)});
      permute(level.inverses[at % count], from.mask.data(), words_, next.back().mask.data());
    }
    merge(next);
    std::swap(kept, next);
  }
  return std::move(kept.front());
}

// A random member, and the way back from the image that it gives, make a random member of the
// stabiliser. Its order is known, so it is certain when they generate all of it.
std::shared_ptr<const Chain> Chain::stabiliser(const Word* mask) const {
  const Canonical own = canonical(mask);
  if (own.ways == 1) return nullptr;
  std::vector<int> points, number(rows_ + entries_);
  for_each_bit(mask, words_, [&](int row) { points.push_back(row); });
  const int tight = int(points.size());
  for (int entry = 0; entry < entries_; ++entry) points.push_back(rows_ + entry);
  for (std::size_t i = 0; i < points.size(); ++i) number[points[i]] = int(i);

  std::mt19937_64 random(1);
  std::vector<Permutation> found;
  const Permutation home = member(own.route);
  for (Masks image(words_);;) {
    const Permutation away = member(long(random() % order()));
    permute(away, mask, words_, image.data());
    const Permutation back = product(home, inverse(member(canonical(image.data()).route)));
    found.push_back(product(number, product(back, product(away, points))));
    auto chain = std::make_shared<const Chain>(tight, entries_, found);
    if (chain->order() == own.ways) return chain;
  }
}

void Chain::append_image(const Permutation& move, const std::int32_t* facet, Entries& out) const {
  out.resize(out.size() + entries_);
  std::int32_t* image = &out[out.size() - entries_];
  for (int entry = 0; entry < entries_; ++entry) image[entry] = facet[move[rows_ + entry] - rows_];
}

Entries Chain::least(const Entries& facet) const {
  std::vector<Entries> kept = {facet}, next;
  for (std::size_t i = 0; i < moving_.size(); ++i) {
    // Later moves leave the entries from `first` to `last` in place.
    const int first = moving_[i], last = i + 1 < moving_.size() ? moving_[i + 1] : entries_;
    next.clear();
    for (const Entries& from : kept)
      for (const Permutation& move : levels_[first].moves) {
        auto order = next.empty() ? std::strong_ordering::less : std::strong_ordering::equal;
        for (int entry = first; entry < last && order == 0; ++entry)
          order = from[move[rows_ + entry] - rows_] <=> next.front()[entry];
        if (order < 0) next.clear();
        if (order <= 0) append_image(move, from.data(), next.emplace_back());
      }
    std::ranges::sort(next);
    next.erase(std::unique(next.begin(), next.end()), next.end());
    std::swap(kept, next);
  }
  return kept.front();
}

Entries Chain::orbit(const Entries& facet, std::size_t most) const {
  Entries found = facet;
  Masks packed((entries_ + 1) / 2);
  RaySet seen(int(packed.size()));
  const auto is_new = [&] {
    std::memcpy(packed.data(), &found[found.size() - entries_], entries_ * sizeof(std::int32_t));
    return seen.insert(packed.data());
  };
  is_new();
  for (int k : moving_)
    for (std::size_t at = 0, known = found.size(); at < known; at += entries_) {
      const Entries from(&found[at], &found[at] + entries_);
      for (const Permutation& move : std::span(levels_[k].moves).subspan(1)) {
        if (seen.size() >= most) return found;
        append_image(move, from.data(), found);
        if (!is_new()) found.resize(found.size() - entries_);
      }
    }
  return found;
}

}  // namespace facetcli
