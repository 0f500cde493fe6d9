// The questions of relations.hpp for many functions in a row, without allocating for each.
// Values have at most 32 bits, so that their sums need no checks.
#pragma once

#include <map>
#include <numeric>

#include "exact/relations.hpp"

namespace facetcli {

using ShortFunction = std::span<const std::int32_t>;

struct Relation {
  int i, j, k;

  friend bool operator==(const Relation&, const Relation&) = default;

  template <class Values>
  long slack(const Values& f) const {
    return long(f[i]) + f[j] - f[k];
  }
};

inline std::vector<Relation> relations_of(const Addition& addition) {
  std::vector<Relation> relations;
  all_relations(addition, [&](int i, int j, int k) {
    relations.push_back({i, j, k});
    return true;
  });
  return relations;
}

// is_rigid in dense arithmetic, which is the quicker for short functions.
class DenseRigidity {
 public:
  static constexpr std::size_t kLongest = 128;

  explicit DenseRigidity(const Addition& addition)
      : relations_(relations_of(addition)), tight_(relations_.size() + 1) {}

  // Throws Overflow rather than answer wrongly.
  bool is_rigid(ShortFunction f, int nullity) {
    std::size_t count = 0;
    for (const Relation& relation : relations_) {
      tight_[count] = relation;
      count += relation.slack(f) == 0;
    }
    choose_parameters(std::span(tight_).first(count), int(f.size()));
    for (std::size_t r = 0; r < count && free_ > nullity; ++r)
      if (defining_[tight_[r].k] != tight_[r]) impose(tight_[r]);
    return free_ <= nullity;
  }

 private:
  // Entries stay below this, so a relation's slack times an entry fits twice in 32 bits.
  static constexpr std::uint32_t kBound = 1 << 14;

  // A value that is the sum of two earlier ones follows from them, and each other is a parameter.
  void choose_parameters(std::span<const Relation> tight, int size) {
    defining_.assign(size, {});
    for (const Relation& relation : tight)
      if (relation.k > relation.j) defining_[relation.k] = relation;
    size_ = size;
    free_ = int(std::ranges::count(defining_, 0, &Relation::k)) - 1;
    basis_.assign(std::size_t(free_) * size, 0);
    for (int k = 1, parameters = 0; k < size; ++k) {
      const Relation& sum = defining_[k];
      if (sum.k == 0) {
        solution(parameters++)[k] = 1;
        continue;
      }
      // Such an entry counts the parts of k, so it is below the size.
      for (int p = 0; p < parameters; ++p) solution(p)[k] = solution(p)[sum.i] + solution(p)[sum.j];
    }
  }

  // Leaves a basis of the solutions that also satisfy this relation.
  void impose(const Relation& relation) {
    int pivot = -1;
    long least = 0;
    for (int p = 0; p < free_; ++p) {
      const long slack = relation.slack(solution(p));
      if (slack == 0 || (pivot >= 0 && std::abs(slack) >= std::abs(least))) continue;
      pivot = p;
      least = slack;
    }
    if (pivot < 0) return;
    for (int p = 0; p < free_; ++p)
      if (const long slack = relation.slack(solution(p)); slack != 0 && p != pivot)
        combine(solution(p), int(least), solution(pivot), int(slack));
    if (pivot != --free_) std::copy_n(solution(free_), size_, solution(pivot));
  }

  // Replaces x by a multiple of keep x - take y.
  void combine(std::int32_t* x, int keep, const std::int32_t* y, int take) const {
    if (const int common = std::abs(keep) > 1 ? std::gcd(keep, take) : 1; common > 1) {
      keep /= common;
      take /= common;
    }
    std::uint32_t sizes = 0;
    for (int k = 0, size = size_; k < size; ++k) {
      x[k] = keep * x[k] - take * y[k];
      sizes |= std::uint32_t(std::abs(x[k]));
    }
    if (sizes >= kBound) throw Overflow();
  }

  std::int32_t* solution(int parameter) { return &basis_[std::size_t(parameter) * size_]; }

  std::vector<Relation> relations_, tight_, defining_;
  std::vector<std::int32_t> basis_;  // for each free parameter, a whole function
  int size_ = 0, free_ = 0;
};

// least_multiple for one base, which must leave some relation slack.
class LeastMultiples {
 public:
  LeastMultiples(const Addition& addition, ShortFunction base) {
    for (const Relation& relation : relations_of(addition))
      if (const long slack = relation.slack(base); slack > 0) by_slack_[slack].push_back(relation);
    if (by_slack_.empty()) throw std::invalid_argument("the base is tight on every relation");
  }

  std::pair<long, long> of(std::span<const long> f) const {
    if (std::ranges::any_of(f, [](long value) { return value != std::int32_t(value); }))
      throw Overflow();
    long top = -1, bottom = 0;  // minus infinity
    for (const auto& [slack, relations] : by_slack_) {
      long need = std::numeric_limits<long>::min();
      for (const Relation& relation : relations) need = std::max(need, -relation.slack(f));
      if (Checked(need) * bottom > Checked(top) * slack) top = need, bottom = slack;
    }
    return {top, bottom};
  }

 private:
  std::map<long, std::vector<Relation>> by_slack_;  // of the base
};

}  // namespace facetcli
