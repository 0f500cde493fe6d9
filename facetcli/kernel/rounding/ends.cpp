#include "rounding/ends.hpp"

#include <map>

#include "walk/processor.hpp"

namespace facetcli::rounding {
namespace {

constexpr std::int32_t kNoSlack = std::numeric_limits<std::int32_t>::max();  // no δ has so much

int halves_for(std::size_t bits) { return 2 * words_for(int(bits)); }
std::int32_t bit_in_half(std::size_t place) { return std::int32_t(1u << place % 32); }

}  // namespace

Ends::Ends(const System& system, const std::vector<long>& parent_slacks, int most_lost,
           bool portable)
    : system_(system),
      most_lost_(most_lost),
      portable_(portable),
      group_of_(parent_slacks.size()),
      seen_(halves_for(std::ranges::count(parent_slacks, 0))),
      deltas_((system.length() + 1) * kLanes),
      slacks_(parent_slacks.size() * kLanes),
      halves_(halves_for(parent_slacks.size()) * kLanes),
      key_(seen_.length()) {
  std::map<long, std::vector<int>> by_slack = {{0, {}}};
  for (int i = 0; i < int(parent_slacks.size()); ++i) by_slack[parent_slacks[i]].push_back(i);
  for (auto& [slack, relations] : by_slack) {
    for (int i : relations) group_of_[i] = int(groups_.size());
    groups_.push_back({slack, std::move(relations)});
  }
  least_.resize(groups_.size() * kLanes);
}

void Ends::add(const Recipe& recipe, const Entries& delta) {
  for (int j = 0; j < system_.length(); ++j)
    deltas_[j * kLanes + waiting_.size()] = std::int32_t(delta[j]);
  waiting_.push_back(recipe);
  if (waiting_.size() == kLanes) flush();
}

FarEnds Ends::finish() {
  flush();
  return std::move(found_);
}

void Ends::flush() {
  Word lanes = 0;
  run_vectorised(portable_, [&](auto) {
    lanes = lanes_with_new_losses();
    if (!lanes) return;
    find_least_slacks();
    for_each_bit(&lanes, 1, [this](int lane) { keep_least_ratios(lane); });
    find_tight_sets();
  });
  for_each_bit(&lanes, 1, [this](int lane) {
    const auto half = [&](int k) { return Word(std::uint32_t(halves_[k * kLanes + lane])); };
    for (int w = 0; w < system_.words(); ++w)
      found_.tight_sets.push_back(half(2 * w) | half(2 * w + 1) << 32);
    found_.recipes.push_back(waiting_[lane]);
  });
  waiting_.clear();
}

// It keeps them for `find_tight_sets`.
[[gnu::always_inline]] inline Ends::Values Ends::slacks_on(int relation) {
  const auto& [left, right, _] = system_.relations[relation];
  const std::int32_t* delta = deltas_.data();
  const Values slacks = load(delta + left[0] * kLanes) + load(delta + left[1] * kLanes) +
                        load(delta + left[2] * kLanes) - load(delta + right * kLanes);
  store(&slacks_[relation * kLanes], slacks);
  return slacks;
}

// One bit for each lane whose δ violates no tight relation, and loses a set that is to be kept.
unsigned Ends::lanes_with_new_losses() {
  const std::vector<int>& tight = groups_[0].relations;
  Values is_violated = {}, lost = {};
  for (std::size_t half = 0; half < key_.size(); ++half) {
    Values bits = {};
    for (std::size_t k = 32 * half; k < std::min(32 * half + 32, tight.size()); ++k) {
      const Values slacks = slacks_on(tight[k]);
      is_violated |= slacks < 0;
      lost -= slacks > 0;
      bits |= (slacks > 0) & bit_in_half(k);
    }
    store(&halves_[half * kLanes], bits);
  }
  unsigned lanes = 0;
  for (std::size_t lane = 0; lane < waiting_.size(); ++lane) {
    if (is_violated[lane] || lost[lane] == 0 || lost[lane] > most_lost_) continue;
    for (std::size_t half = 0; half < key_.size(); ++half)
      key_[half] = halves_[half * kLanes + lane];
    lanes |= unsigned(seen_.insert(key_).is_new) << lane;
  }
  return lanes;
}

// That of the first group stays 0: a tight relation of the parent is kept if δ has no slack on it.
void Ends::find_least_slacks() {
  for (std::size_t g = 1; g < groups_.size(); ++g) {
    Values least = Values{} + kNoSlack;
    for (int relation : groups_[g].relations) {
      const Values slacks = slacks_on(relation);
      least = slacks < least ? slacks : least;
    }
    store(&least_[g * kLanes], least);
  }
}

// Rules out the groups that do not bound c as much as another does.
void Ends::keep_least_ratios(int lane) {
  long parent_slack = 0, slack = 1;
  for (std::size_t g = 1; g < groups_.size(); ++g) {
    if (parent_slack * least_[g * kLanes + lane] >= slack * groups_[g].parent_slack) continue;
    parent_slack = groups_[g].parent_slack;
    slack = least_[g * kLanes + lane];
  }
  for (std::size_t g = 1; g < groups_.size(); ++g) {
    std::int32_t& least = least_[g * kLanes + lane];
    if (parent_slack * least != slack * groups_[g].parent_slack) least = kNoSlack;
  }
}

void Ends::find_tight_sets() {
  for (int half = 0; half < 2 * system_.words(); ++half) {
    Values bits = {};
    for (int i = 32 * half; i < std::min(32 * half + 32, int(group_of_.size())); ++i)
      bits |= (load(&slacks_[i * kLanes]) == load(&least_[group_of_[i] * kLanes])) & bit_in_half(i);
    store(&halves_[half * kLanes], bits);
  }
}

}  // namespace facetcli::rounding
