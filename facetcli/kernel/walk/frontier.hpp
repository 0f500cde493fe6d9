// The shared state of a walk: the rays found, those still to expand, and when to stop.
// docs/method.md proves that the stopping rule loses no ray.
#pragma once

#include <condition_variable>
#include <mutex>
#include <span>

#include "walk/expander.hpp"
#include "walk/orbits.hpp"
#include "walk/ray_set.hpp"

namespace facetcli {

class Frontier {
 public:
  struct Batch {
    std::vector<Index> rays;
    Masks masks;  // theirs
    RaySet::View known;
  };
  struct Status {
    std::uint64_t found;  // counting whole orbits
    std::size_t waiting;
    bool complete;
  };
  // What has happened since a checkpoint: new rays, and the numbers of newly expanded ones.
  struct News {
    Masks rays;
    std::vector<Index> expanded;
  };

  Frontier(const Cone& cone, const Settings& settings);

  // Gives an empty frontier its first ray.
  void seed();
  // Takes the list of all rays from elsewhere, so that none is left to expand.
  void accept_all(Masks rays);
  void restore(std::span<const Word> rays, std::span<const Index> expanded);

  // The least degenerate rays, about `effort` simple rays' worth of work. An empty batch means
  // that the walk is over or, without `wait`, that the answer depends on batches still out.
  Batch take(std::size_t effort, bool wait);
  // Reports the neighbours of a batch, in canonical form. Those known may be left out.
  void finish(std::span<const Index> batch, std::span<const Word> neighbours,
              const ShortRays& coordinates = {});
  void give_back(std::span<const Index> batch);

  Status status();
  News news(std::size_t rays_saved, std::size_t expanded_saved, std::size_t most);
  const Cone& cone() const { return cone_; }
  const Settings& settings() const { return settings_; }
  const RaySet& rays() const { return rays_; }
  const KeptRays& kept() const { return kept_; }

 private:
  void insert(std::span<const Word> masks);
  void enqueue(Index ray);
  void park(double foresight);
  void park_the_worst();
  void park_a_face(double foresight);
  void release_the_cheaper();
  double cost_of(Index ray) const;
  bool is_on_the_face(Index ray) const { return face_ >= 0 && has_bit(rays_[ray], face_); }
  bool has_enough() const {
    return (settings_.counts_orbits ? rays_.size() : found_) >= settings_.enough;
  }

  const Cone& cone_;
  const Settings& settings_;
  Orbits orbits_;
  Expander solver_;
  RaySet rays_;
  KeptRays kept_;
  std::vector<std::vector<Index>> waiting_;  // by number of tight rows
  // Either of two sets may be left unexpanded: some rays of rank at most dimension - 2, or all that
  // are tight on the row `face_`. Both wait until nothing else does.
  std::vector<Index> worst_, others_on_the_face_;
  int face_ = -1;
  std::vector<Index> released_;  // of the worst; the dearest is last, and goes out first
  std::vector<Index> expanded_;
  std::size_t waiting_count_ = 0, out_ = 0, next_parking_ = 0;
  std::uint64_t found_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
};

}  // namespace facetcli
