#include "walk/frontier.hpp"

#include <cmath>

#include "walk/start.hpp"

namespace facetcli {
namespace {

// The span of some rays, of which at least two dimensions must stay outside.
class Span {
 public:
  explicit Span(int dimension) : normals_(dimension) {}

  // Adds all the rays of an orbit, or none. Only the images of a ray that widens the span can
  // widen it further.
  bool absorb(Masks orbit, const std::vector<Permutation>& generators, Expander& solver) try {
    const int words = int(orbit.size());
    Eliminator<Checked> larger = normals_;
    for (std::size_t at = 0; at < orbit.size(); at += words) {
      terms_.clear();
      for (long entry : solver.coordinates(&orbit[at]))
        terms_.push_back({int(terms_.size()), entry});
      if (larger.implies(terms_)) continue;
      if (larger.nullity() <= 2) return false;
      larger.add(terms_);
      for (const Permutation& generator : generators) {
        orbit.resize(orbit.size() + words);
        permute(generator, &orbit[at], words, &orbit[orbit.size() - words]);
      }
    }
    normals_ = std::move(larger);
    return true;
  } catch (const Overflow&) {
    return false;
  }

 private:
  Eliminator<Checked> normals_;
  std::vector<Term<Checked>> terms_;
};

}  // namespace

Frontier::Frontier(const Cone& cone, const Settings& settings)
    : cone_(cone),
      settings_(settings),
      orbits_(cone),
      solver_(cone, settings),
      rays_(words_for(cone.size())),
      kept_(cone.dimension()),
      waiting_(cone.size() + 1) {}

void Frontier::seed() {
  if (status().found > 0) return;
  Masks ray = first_ray(cone_, settings_);
  std::lock_guard lock(mutex_);
  orbits_.canonicalise(ray);
  insert(ray);
}

void Frontier::accept_all(Masks rays) {
  std::lock_guard lock(mutex_);
  orbits_.canonicalise(rays);
  insert(rays);
  for (auto& bucket : waiting_) {
    expanded_.insert(expanded_.end(), bucket.begin(), bucket.end());
    bucket.clear();
  }
  waiting_count_ = 0;
}

void Frontier::restore(std::span<const Word> rays, std::span<const Index> expanded) {
  std::lock_guard lock(mutex_);
  if (cone_.chain) {
    Masks canonical(rays.begin(), rays.end());
    orbits_.canonicalise(canonical);
    if (!std::ranges::equal(canonical, rays))
      throw std::invalid_argument("a ray is not the one that stands for its orbit");
  }
  insert(rays);
  if (std::size_t(rays_.size()) * rays_.words() != rays.size())
    throw std::invalid_argument("a ray is stored twice");
  std::vector<bool> done(rays_.size());
  for (Index ray : expanded) {
    if (ray >= rays_.size()) throw std::invalid_argument("an expanded ray is not stored");
    done[ray] = true;
  }
  for (auto& bucket : waiting_)
    waiting_count_ -= std::erase_if(bucket, [&](Index ray) { return done[ray]; });
  expanded_.assign(expanded.begin(), expanded.end());
  if (!expanded_.empty() && !has_enough()) park(0);  // as it was, so that a finished walk stays so
}

Frontier::Batch Frontier::take(std::size_t effort, bool wait) {
  std::unique_lock lock(mutex_);
  Batch batch;
  while (!has_enough()) {
    if (!expanded_.empty() && rays_.size() >= next_parking_) park(2);
    if (waiting_count_ > 0 || out_ == 0 || !wait) break;
    changed_.wait(lock);
  }
  if (has_enough() || waiting_count_ == 0) return batch;

  if (!released_.empty()) {  // or else one thread would be left with the dearest at the end
    batch.rays.push_back(released_.back());
    released_.pop_back();
    effort = 0;
  }
  // These numbers fix which rays a sample finds.
  const auto first = std::ranges::find_if(waiting_, [](auto& rays) { return !rays.empty(); });
  for (auto bucket = first; bucket != waiting_.end() && bucket - first <= 4; ++bucket) {
    const long excess = std::clamp(bucket - waiting_.begin() - cone_.dimension(), 0L, 90L);
    const std::size_t cost = std::size_t(1) << excess / 3;
    const std::size_t count =
        std::min(std::max<std::size_t>(effort / cost, batch.rays.empty()), bucket->size());
    batch.rays.insert(batch.rays.end(), bucket->end() - count, bucket->end());
    bucket->resize(bucket->size() - count);
    effort -= std::min(effort, count * cost);
  }
  for (Index ray : batch.rays) rays_.append(ray, batch.masks);
  batch.known = rays_.view();
  waiting_count_ -= batch.rays.size();
  out_ += batch.rays.size();
  return batch;
}

void Frontier::finish(std::span<const Index> batch, std::span<const Word> neighbours,
                      const ShortRays& coordinates) {
  std::lock_guard lock(mutex_);
  kept_.keep(batch, coordinates);
  insert(neighbours);
  expanded_.insert(expanded_.end(), batch.begin(), batch.end());
  out_ -= batch.size();
  release_the_cheaper();
  changed_.notify_all();
}

void Frontier::give_back(std::span<const Index> batch) {
  std::lock_guard lock(mutex_);
  out_ -= batch.size();
  changed_.notify_all();
  for (Index ray : batch) enqueue(ray);
}

Frontier::Status Frontier::status() {
  std::lock_guard lock(mutex_);
  const std::size_t waiting = waiting_count_ + out_;
  const bool may_lack_rays = has_enough() || settings_.counts_orbits;
  return {found_, waiting, waiting == 0 && !expanded_.empty() && !may_lack_rays};
}

Frontier::News Frontier::news(std::size_t rays_saved, std::size_t expanded_saved,
                              std::size_t most) {
  std::lock_guard lock(mutex_);
  News news;
  const std::size_t last = std::min<std::size_t>(rays_.size(), rays_saved + most);
  for (std::size_t i = rays_saved; i < last; ++i) rays_.append(Index(i), news.rays);
  // A ray may only be saved as expanded once all its neighbours are saved.
  if (last == rays_.size() && expanded_saved < expanded_.size())
    news.expanded.assign(expanded_.begin() + expanded_saved, expanded_.end());
  return news;
}

void Frontier::insert(std::span<const Word> masks) {
  for (std::size_t at = 0; at < masks.size(); at += rays_.words()) {
    if (!rays_.insert(&masks[at])) continue;
    found_ = (Checked(long(found_)) + orbits_.size(&masks[at])).get();
    enqueue(rays_.size() - 1);
  }
}

void Frontier::enqueue(Index ray) {
  if (is_on_the_face(ray)) return others_on_the_face_.push_back(ray);
  waiting_[count_bits(rays_[ray], rays_.words())].push_back(ray);
  ++waiting_count_;
}

// Chooses anew the rays to leave unexpanded. For each expanded ray, it expects to find `foresight`
// more like it.
void Frontier::park(double foresight) {
  next_parking_ = 2 * std::size_t(rays_.size());
  face_ = -1;
  waiting_count_ -= released_.size();
  for (auto* parked : {&worst_, &others_on_the_face_, &released_})
    for (Index ray : std::exchange(*parked, {})) enqueue(ray);
  park_the_worst();
  // A face is no union of orbits, and a sample must stay the same from one release to the next.
  if (orbits_.generators().empty() && !settings_.is_sample()) park_a_face(foresight);
  release_the_cheaper();
  changed_.notify_all();
}

// The most degenerate that fit in a small span.
void Frontier::park_the_worst() {
  Span span(cone_.dimension());
  std::size_t tries = std::clamp<std::size_t>(rays_.size() / 32, cone_.dimension(), 1024);
  for (auto bucket = waiting_.rbegin(); bucket != waiting_.rend() && tries > 0; ++bucket) {
    waiting_count_ -= std::erase_if(*bucket, [&](Index ray) {
      if (tries == 0) return false;
      --tries;
      const Masks mask(rays_[ray], rays_[ray] + rays_.words());
      if (!span.absorb(mask, orbits_.generators(), solver_)) return false;
      worst_.push_back(ray);
      return true;
    });
  }
}

// The one whose rays would cost most to expand, of those that some expanded ray is not on.
void Frontier::park_a_face(double foresight) {
  std::vector<double> costs(cone_.size());
  const auto add = [&](Index ray, double weight) {
    const double cost = weight * cost_of(ray);
    for_each_bit(rays_[ray], rays_.words(), [&](int row) { costs[row] += cost; });
  };
  for (Index ray : worst_) add(ray, 1);
  for (const auto& bucket : waiting_)
    for (Index ray : bucket) add(ray, 1);
  for (Index ray : expanded_) add(ray, foresight);
  const int row = int(std::ranges::max_element(costs) - costs.begin());
  if (std::ranges::all_of(expanded_, [&](Index ray) { return has_bit(rays_[ray], row); })) return;
  face_ = row;
  waiting_count_ = 0;
  for (auto& bucket : waiting_)
    for (Index ray : std::exchange(bucket, {})) enqueue(ray);
}

// Once nothing else waits, what only one of the two sets holds must be expanded after all.
void Frontier::release_the_cheaper() {
  if (waiting_count_ + out_ > 0 || others_on_the_face_.empty()) return;
  const auto total = [&](const auto& rays) {
    double sum = 0;
    for (Index ray : rays) sum += cost_of(ray);
    return sum;
  };
  const auto off = std::ranges::partition(worst_, [&](Index ray) { return is_on_the_face(ray); });
  if (total(off) <= total(others_on_the_face_)) {
    released_.assign(off.begin(), off.end());
    std::ranges::sort(released_, {}, [&](Index ray) { return cost_of(ray); });
    waiting_count_ += released_.size();
    worst_.erase(off.begin(), off.end());
  } else {
    face_ = -1;
    for (Index ray : std::exchange(others_on_the_face_, {})) enqueue(ray);
  }
}

// That of a ray about doubles with every three tight rows.
double Frontier::cost_of(Index ray) const {
  const int excess = count_bits(rays_[ray], rays_.words()) - cone_.dimension();
  return std::exp2(std::clamp(excess, 0, 900) / 3.2);
}

}  // namespace facetcli
