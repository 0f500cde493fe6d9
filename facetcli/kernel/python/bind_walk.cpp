#include <cstring>
#include <variant>

#include "python/arrays.hpp"
#include "walk/growing_cone.hpp"
#include "walk/sorted_rows.hpp"
#include "walk/walk.hpp"

namespace facetcli {
namespace {

template <class T>
nb::bytes to_bytes(const std::vector<T>& values) {
  return nb::bytes(values.data(), values.size() * sizeof(T));
}

template <class T>
std::vector<T> from_bytes(const nb::bytes& bytes, std::size_t group = 1) {
  if (bytes.size() % (sizeof(T) * group)) throw std::invalid_argument("a ray is cut short");
  std::vector<T> values(bytes.size() / sizeof(T));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

// A cone with its settings, at an address that the parts below can refer to.
struct Job {
  Job(Cone of, Settings chosen) : cone(std::move(of)), settings(chosen) {
    settings.cancel = &cancel;
  }
  Masks masks(const nb::bytes& bytes) const {
    const int words = words_for(cone.size());
    Masks result = from_bytes<Word>(bytes, words), everything(words);
    for (int row = 0; row < cone.size(); ++row) set_bit(everything.data(), row);
    for (std::size_t at = 0; at < result.size(); at += words) {
      const int spare = 64 * words - cone.size();
      const bool all_tight = std::ranges::equal(std::span(&result[at], words), everything);
      if (std::countl_zero(result[at + words - 1]) < spare || all_tight)
        throw std::invalid_argument("a tight set does not belong to this cone");
    }
    return result;
  }

  Cone cone;
  Settings settings;
  std::atomic<bool> cancel = false;
};

struct Walk : Job {
  Walk(Cone of, Settings chosen) : Job(std::move(of), chosen), frontier(cone, settings) {}

  template <class Work>
  void on_threads(int jobs, const nb::callable& poll, Work work) {
    unlocked(settings, jobs, poll,
             [&](const Threads& threads) { threads.run(jobs, [&](int) { work(); }); });
  }

  void start(std::size_t budget, const nb::callable& poll) {
    on_threads(1, poll, [&] {
      Settings whole = settings;
      whole.budget = budget;
      Masks all;
      if (budget > 0 && frontier.status().found == 0 && Expander(cone, whole).append_all(all))
        frontier.accept_all(std::move(all));
      frontier.seed();
    });
  }

  void run(int jobs, const nb::callable& poll) {
    on_threads(jobs, poll, [&] { expand_until_done(frontier, cone, settings); });
  }

  void find_neighbours(const std::vector<bool>& is_tight, std::size_t hasty_budget,
                       const nb::callable& poll) {
    require(int(is_tight.size()) == cone.size(), "the tight set has another length");
    Masks ray(words_for(cone.size()));
    for (int row = 0; row < cone.size(); ++row)
      if (is_tight[row]) set_bit(ray.data(), row);
    // Two threads race, with the two budgets. Their answers are the same, but not their times.
    const auto search = [&](int thread) {
      const bool is_hasty = thread == 1;
      Settings own = settings;
      own.refuses_enough = true;
      if (is_hasty) own.budget = std::min(own.budget, hasty_budget);
      try {
        Masks found = Expander(cone, own).neighbours(ray);
        if (!cancel.exchange(true)) frontier.accept_all(std::move(found));
      } catch (const Overflow&) {
        if (!is_hasty) throw;
      }
    };
    unlocked(settings, 2, poll, [&](const Threads& threads) { threads.run(2, search); });
  }

  nb::tuple take(std::size_t effort) {
    const Frontier::Batch batch = frontier.take(effort, false);
    return nb::make_tuple(to_bytes(batch.rays), to_bytes(batch.masks));
  }

  void finish(const nb::bytes& batch, const nb::bytes& neighbours) {
    Masks unknown;  // sifting is much quicker than trying to insert each
    frontier.rays().append_unknown(*frontier.rays().view(), masks(neighbours), unknown);
    frontier.finish(from_bytes<Index>(batch), unknown);
  }

  auto sorted_rows(const RowRule& rule, bool orbits, int jobs, const nb::callable& poll) {
    return unlocked(settings, jobs, poll, [&](const Threads& threads) {
      return new SortedRows({frontier, rule, orbits}, threads);
    });
  }

  std::uint64_t count(const RowRule& rule, bool orbits, int jobs, const nb::callable& poll) {
    if (!rule.drop_zero_rhs) return orbits ? frontier.rays().size() : frontier.status().found;
    return unlocked(settings, jobs, poll, [&](const Threads& threads) {
      return count_rows({frontier, rule, orbits}, threads);
    });
  }

  Frontier frontier;
};

// A cluster worker's side: it remembers the rays that it has reported, in order.
struct RemoteWalker : Job {
  RemoteWalker(Cone of, Settings chosen)
      : Job(std::move(of), chosen), scout(cone, settings), seen(words_for(cone.size())) {}

  nb::bytes expand(const nb::bytes& batch, Index confirmed) {
    const Masks rays = masks(batch);
    Masks found;
    {
      nb::gil_scoped_release release;
      const std::size_t piece = Scout::kRaysAtOnce * seen.words();
      for (std::size_t at = 0; at < rays.size(); at += piece)
        remember_neighbours({&rays[at], std::min(piece, rays.size() - at)});
      for (Index ray = confirmed; ray < seen.size(); ++ray) seen.append(ray, found);
    }
    return to_bytes(found);
  }

  void remember_neighbours(std::span<const Word> rays) {
    Masks unknown;
    scout.append_unknown(rays, seen, *seen.view(), unknown);
    for (std::size_t at = 0; at < unknown.size(); at += seen.words()) seen.insert(&unknown[at]);
  }

  Scout scout;
  RaySet seen;
};

// A growing cone in machine words. If they overflow, it is grown again in GMP's integers.
struct WideningCone {
  using Vector = std::vector<Big>;

  explicit WideningCone(int size) : dimension(size), cone(GrowingCone<Checked>(size)) {}

  bool cut(const Vector& row, const nb::callable& report) {
    require(int(row.size()) == dimension, "the row has another length");
    const Poll poll = [&] { check_signals(), report(); };
    if (auto* narrow = std::get_if<GrowingCone<Checked>>(&cone)) {
      try {
        const bool cuts = narrow->cut(narrowed<Checked>(row), poll);
        if (cuts) rows.push_back(row);
        return cuts;
      } catch (const Overflow&) {
        auto& wide = cone.emplace<GrowingCone<Big>>(dimension);
        for (const Vector& earlier : rows) wide.cut(earlier, poll);
      }
    }
    return std::get<GrowingCone<Big>>(cone).cut(row, poll);
  }

  static Vector widened(const auto& entries) {
    Vector vector;
    for (const auto& entry : entries) vector.push_back(to_big(entry));
    return vector;
  }

  std::size_t size() const {
    return std::visit([](auto& held) { return held.slots.size(); }, cone);
  }
  Vector ray(std::size_t number) const {
    if (number >= size()) throw nb::index_error();
    return std::visit([&](auto& held) { return widened(held.vectors[held.slots[number]]); }, cone);
  }
  std::vector<Vector> lines() const {
    std::vector<Vector> all;
    const auto collect = [&](auto& held) {
      for (auto& line : held.lines) all.push_back(widened(line));
    };
    std::visit(collect, cone);
    return all;
  }
  std::vector<bool> stand_alone() {
    return std::visit([](auto& held) { return held.stand_alone(); }, cone);
  }

  int dimension;
  std::variant<GrowingCone<Checked>, GrowingCone<Big>> cone;
  std::vector<Vector> rows;  // those that have cut it in machine words
};

std::vector<std::int32_t> row_of(const SortedRows& rows, std::size_t number) {
  if (number >= rows.size()) throw nb::index_error();
  return rows.row(number);
}

void bind_sorted_rows(nb::module_& module) {
  nb::class_<RowRule>(module, "RowRule")
      .def(nb::init<std::vector<SparseRow>, std::vector<long>, std::vector<int>, bool>());
  nb::class_<SortedRows>(module, "SortedRows")
      .def("__len__", &SortedRows::size)
      .def("__getitem__", [](const SortedRows& self,
                             std::size_t number) { return tuple_of(row_of(self, number)); })
      .def("rows",
           [](const SortedRows& self, const List<int>& numbers) {
             return rows_with(span_of(numbers), self.width(),
                              [&](int number) { return row_of(self, number); });
           })
      .def("text",
           [](const SortedRows& self, std::size_t first, std::size_t last,
              const std::string& prefix, const std::string& separator, const std::string& suffix) {
             last = std::min(last, self.size());
             return self.text(std::min(first, last), last, prefix, separator, suffix);
           });
}

}  // namespace

void bind_walk(nb::module_& module) {
  bind_sorted_rows(module);
  nb::class_<Cone>(module, "Cone")
      .def(nb::init<std::vector<SparseRow>, std::vector<Big>, std::vector<Permutation>>())
      .def("generate", [](Cone& self, const std::vector<Permutation>& generators) {
        require(!generators.empty() && int(generators[0].size()) > self.size(), "no entries move");
        const int entries = int(generators[0].size()) - self.size();
        self.chain = std::make_shared<const Chain>(self.size(), entries, generators);
      });
  nb::class_<Settings>(module, "Settings")
      .def(nb::init<>())
      .def_rw("budget", &Settings::budget)
      .def_rw("symmetric_budget", &Settings::symmetric_budget)
      .def_rw("many_symmetries", &Settings::many_symmetries)
      .def_rw("enough", &Settings::enough)
      .def_rw("counts_orbits", &Settings::counts_orbits)
      .def_rw("keep_rays", &Settings::keep_rays)
      .def_rw("narrow_cap", &Settings::narrow_cap)
      .def_rw("wide_cap", &Settings::wide_cap)
      .def_rw("portable", &Settings::portable);

  nb::class_<Walk>(module, "Walk")
      .def(nb::init<Cone, Settings>())
      .def("start", &Walk::start)
      .def("run", &Walk::run)
      .def("take", &Walk::take)
      .def("find_neighbours", &Walk::find_neighbours)
      .def("finish", &Walk::finish)
      .def("restore",
           [](Walk& self, const nb::bytes& rays, const nb::bytes& expanded) {
             self.frontier.restore(self.masks(rays), from_bytes<Index>(expanded));
           })
      .def("news",
           [](Walk& self, std::size_t rays, std::size_t expanded, std::size_t most) {
             const Frontier::News news = self.frontier.news(rays, expanded, most);
             return nb::make_tuple(to_bytes(news.rays), to_bytes(news.expanded));
           })
      .def("status",
           [](Walk& self) {
             const Frontier::Status status = self.frontier.status();
             return std::tuple(status.found, status.waiting, status.complete);
           })
      .def("sorted_rows", &Walk::sorted_rows)
      .def("count", &Walk::count);

  nb::class_<WideningCone>(module, "GrowingCone")
      .def(nb::init<int>())
      .def("cut", &WideningCone::cut)
      .def("__len__", &WideningCone::size)
      .def("ray", &WideningCone::ray)
      .def("lines", &WideningCone::lines)
      .def("stand_alone", &WideningCone::stand_alone);

  nb::class_<RemoteWalker>(module, "RemoteWalker")
      .def(nb::init<Cone, Settings>())
      .def("expand", &RemoteWalker::expand)
      .def("__len__", [](const RemoteWalker& self) { return self.seen.size(); });
}

}  // namespace facetcli
