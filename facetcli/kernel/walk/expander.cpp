#include "walk/expander.hpp"

#include <optional>

#include "walk/chain.hpp"
#include "walk/description.hpp"
#include "walk/processor.hpp"
#include "walk/ratio_test.hpp"
#include "walk/tangent.hpp"

namespace facetcli {
namespace {

template <class Int>
class Workspace {
 public:
  Workspace(const Cone& cone, const Settings& settings, long cap)
      : cone_(cone),
        settings_(settings),
        words_(words_for(cone.size())),
        rows_(cone, cap),
        basis_(rows_),
        edges_(rows_, settings),
        ray_(padded(cone.dimension())) {}

  const PackedRows<Int>& rows() const { return rows_; }

  void coordinates(const Word* mask, Ray& out) {
    solve(mask);
    out.assign(ray_.begin(), ray_.begin() + rows_.dimension);
  }

  // The edges at a ray, or at least one of each orbit under the cone's chain. They are valid until
  // the next call.
  Edges<Int> edges(const Word* mask) {
    solve(mask);
    // One call of `run`, since each is inlined whole.
    std::size_t budget = settings_.budget;
    if (cone_.chain) budget = std::min(budget, settings_.symmetric_budget);
    while (!edges_.run(tight_, basis_, budget, may_reorder())) {
      if (budget == settings_.budget || is_symmetric(mask)) {
        walk_for_edges(mask);
        break;
      }
      budget = settings_.budget;
    }
    return {rows_, ray_.data(), edges_.pool, edges_.slots};
  }

  // That of the last call. In the 32-bit workspace its entries fit in 16 bits (see PackedRows).
  void append_ray(ShortRays& out) const {
    if constexpr (std::is_same_v<Int, std::int32_t>)
      out.insert(out.end(), ray_.begin(), ray_.begin() + rows_.dimension);
    else
      out.resize(out.size() + rows_.dimension);
  }

  bool append_all(Masks& out) {
    tight_.resize(rows_.size);
    std::iota(tight_.begin(), tight_.end(), 0);
    basis_.solve(tight_, rows_.dimension);
    if (!edges_.run(tight_, basis_, settings_.budget, false)) return false;
    for (int slot : edges_.slots) {
      out.resize(out.size() + words_);
      for (int i = 0; i < rows_.size; ++i)
        if (rows_.value(i, edges_.pool[slot]) == 0) set_bit(&out[out.size() - words_], i);
    }
    return true;
  }

 private:
  // Which rays a walk finds first depends on the order of the rows, and a sample must stay the same
  // from one release to the next.
  bool may_reorder() const { return !settings_.is_sample(); }

  void solve(const Word* mask) {
    tight_.clear();
    for_each_bit(mask, words_, [&](int row) { tight_.push_back(row); });
    int slack = 0;
    while (slack < int(tight_.size()) && tight_[slack] == slack) ++slack;
    if (may_reorder()) std::ranges::reverse(tight_);  // from the last, they make for less work
    basis_.solve(tight_, rows_.dimension - 1);
    const auto free = std::ranges::find(basis_.pivot_of, -1) - basis_.pivot_of.begin();
    basis_.copy_column(int(free), ray_.data());
    if (rows_.value(slack, ray_.data()) < 0)
      for (Int& entry : ray_) entry = -entry;
  }

  bool is_symmetric(const Word* mask) const {
    return cone_.chain->canonical(mask).ways >= settings_.many_symmetries;
  }

  [[gnu::noinline]] void walk_for_edges(const Word* mask) {
    if (cone_.chain) std::ranges::sort(tight_);
    const auto stabiliser = cone_.chain ? cone_.chain->stabiliser(mask) : nullptr;
    edges_.pool.clear();
    edges_.slots.clear();
    const Ray ray(ray_.begin(), ray_.begin() + rows_.dimension);
    for (Ray& edge : tangent_rays(cone_, tight_, ray, stabiliser, settings_)) {
      shrink<long>(edge.data(), rows_.dimension, 1, rows_.limit);
      edges_.slots.push_back(edges_.pool.allocate());
      std::ranges::transform(edge, edges_.pool[edges_.slots.back()], [](long x) { return Int(x); });
    }
  }

  const Cone& cone_;
  const Settings& settings_;
  int words_;
  PackedRows<Int> rows_;
  Basis<Int> basis_;
  Description<Int> edges_;
  std::vector<int> tight_;
  std::vector<Int> ray_;
};

}  // namespace

struct Expander::Workspaces {
  Workspaces(const Cone& cone, const Settings& chosen)
      : settings(chosen),
        narrow(cone, settings, settings.narrow_cap),
        wide(cone, settings, settings.wide_cap) {}

  // A task may only throw Overflow before it has written any of its result.
  template <class Task>
  void run(Task task) {
    try {
      run_vectorised(settings.portable, [&](auto) { task(narrow); });
    } catch (const Overflow&) {
      run_vectorised(settings.portable, [&](auto) { task(wide); });
    }
  }

  const Settings& settings;
  Workspace<std::int32_t> narrow;
  Workspace<long> wide;
  std::optional<RatioTest> ratio_test;  // made when first needed
  Ray ray;
};

Expander::Expander(const Cone& cone, const Settings& settings)
    : workspaces_(std::make_unique<Workspaces>(cone, settings)) {}

Expander::~Expander() = default;

const Ray& Expander::coordinates(const Word* mask) {
  workspaces_->run([&](auto& workspace) { workspace.coordinates(mask, workspaces_->ray); });
  return workspaces_->ray;
}

void Expander::append_neighbours(std::span<const Word> masks, Masks& out, ShortRays& rays) {
  const Settings& settings = workspaces_->settings;
  std::optional<RatioTest>& ratio_test = workspaces_->ratio_test;
  if (!ratio_test) ratio_test.emplace(workspaces_->narrow.rows(), settings.portable);
  ratio_test->clear();
  const int words = words_for(workspaces_->narrow.rows().size);
  for (std::size_t at = 0; at < masks.size(); at += words) {
    settings.check_cancel();
    workspaces_->run([&](auto& workspace) {
      ratio_test->follow(workspace.edges(&masks[at]), out);
      if (settings.keep_rays) workspace.append_ray(rays);
    });
  }
  ratio_test->flush(out);
}

Masks Expander::neighbours(std::span<const Word> mask) {
  Masks found;
  ShortRays unused;
  if (workspaces_->narrow.rows().dimension > 1) append_neighbours(mask, found, unused);
  return found;
}

bool Expander::append_all(Masks& out) {
  bool done = false;
  workspaces_->run([&](auto& workspace) { done = workspace.append_all(out); });
  return done;
}

}  // namespace facetcli
