// The screens of all the theorems on one problem, tried on eight rows at a time.
// theorems/screens.py says what a screen is.
#pragma once

#include <array>
#include <limits>
#include <tuple>

#include "exact/cone.hpp"
#include "walk/processor.hpp"

namespace facetcli {

using Theorems = std::uint64_t;  // a bit for each

// Eight rows, entry by entry. After their last entry comes the constant 1.
template <class Int>
using RowLanes = AlignedVector<Int>;

class Sieve {
 public:
  using Clause = std::vector<SparseRow>;  // it holds if one of these forms vanishes
  using Count = std::tuple<std::vector<Clause>, int, int>;  // the most and the least that fail
  using Screen = std::vector<std::vector<Count>>;           // all the counts of any one
  using Screens = std::vector<std::pair<Screen, Theorems>>;
  using Passed = std::array<Theorems, kLanes>;

  // In a form, 1 is the first entry, 0 the last, and -1 the constant.
  Sieve(int length, Screens screens) : length_(length), screens_(std::move(screens)) {
    for (auto& [screen, _] : screens_)
      for (auto& counts : screen)
        for (Count& count : counts)
          for (Clause& clause : std::get<0>(count))
            for (SparseRow& form : clause) renumber(form, length);
  }

  int length() const { return length_; }

  // Whether Int holds every form's value on entries of at most this size.
  template <class Int>
  bool fits(long size) const {
    return size <= std::numeric_limits<Int>::max() / norm_;
  }

  template <class Int>
  Passed passed(const RowLanes<Int>& rows) const {
    Passed found = {};
    for (const auto& [screen, theorems] : screens_) {
      for (const auto& counts : screen) {
        Lanes<Int> left = Lanes<Int>{} - 1;
        if (!std::ranges::all_of(counts, [&](auto& count) { return sift(count, rows, left); }))
          continue;
        for (int lane = 0; lane < kLanes; ++lane) found[lane] |= left[lane] ? theorems : 0;
      }
    }
    return found;
  }

 private:
  void renumber(SparseRow& form, int length) {
    Checked norm = 0;
    for (auto& [entry, factor] : form) {
      if (entry < -1 || entry >= length) throw std::invalid_argument("no such entry");
      entry = entry < 0 ? length : (entry + length - 1) % length;
      norm += abs(Checked(factor));
    }
    norm_ = std::max(norm_, norm.get());
    if (!fits<long>(1L << 31)) throw Overflow();
  }

  // Clears the lanes that fail, and says whether any is left.
  template <class Int>
  static bool sift(const Count& count, const RowLanes<Int>& rows, Lanes<Int>& left) {
    const auto& [clauses, most, least] = count;
    Lanes<Int> failed = {};
    int tried = 0;
    for (const Clause& clause : clauses) {
      Lanes<Int> fails = left;
      for (const SparseRow& form : clause) {
        Lanes<Int> value = {};
        for (auto [entry, factor] : form) value += Int(factor) * load(&rows[entry * kLanes]);
        fails &= value != 0;
      }
      failed -= fails;
      if (++tried > most && !or_lanes<Int>(left &= failed <= most)) return false;
    }
    return or_lanes<Int>(left &= (failed >= least) & (failed <= most));
  }

  int length_;
  Screens screens_;
  long norm_ = 1;
};

// Up to eight rows of 32-bit entries, to be put to sieves as they are or renumbered.
class SievedRows {
 public:
  explicit SievedRows(int length) : length_(length), rows_((length + 1) * kLanes, 1) {}

  void set(int lane, std::span<const std::int32_t> row) {
    for (int entry = 0; entry < length_; ++entry) {
      rows_[entry * kLanes + lane] = row[entry];
      size_ = std::max(size_, std::abs(long(row[entry])));
    }
  }

  // For the rows whose entry k is at positions[k] of those that were set.
  Sieve::Passed passed(const Sieve& sieve, std::span<const int> positions, bool portable = false) {
    Sieve::Passed found;
    run_vectorised(portable, [&](auto) {
      found = sieve.fits<std::int32_t>(size_) ? sieve.passed(renumbered(positions, narrow_))
                                              : sieve.passed(renumbered(positions, wide_));
    });
    return found;
  }

 private:
  template <class Int>
  const RowLanes<Int>& renumbered(std::span<const int> positions, RowLanes<Int>& out) const {
    out.resize(rows_.size(), 1);
    for (int entry = 0; entry < length_; ++entry) {
      const auto lanes = load(&rows_[positions[entry] * kLanes]);
      store(&out[entry * kLanes], __builtin_convertvector(lanes, Lanes<Int>));
    }
    return out;
  }

  int length_;
  long size_ = 1;  // of the largest entry so far
  RowLanes<std::int32_t> rows_, narrow_;
  RowLanes<long> wide_;
};

}  // namespace facetcli
