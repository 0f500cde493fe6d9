// The facets of a finished walk: rows in normal form, sorted, with no Python object for any.
#pragma once

#include <string>

#include "exact/row_rule.hpp"
#include "walk/frontier.hpp"
#include "walk/packing.hpp"
#include "walk/threads.hpp"

namespace facetcli {

// Which rows of a finished walk are wanted.
struct Listing {
  const Frontier& found;
  const RowRule& rule;
  bool one_per_orbit;  // the least row of each
};

class SortedRows {
 public:
  SortedRows(const Listing& listing, const Threads& threads);

  std::size_t size() const { return order_.size(); }
  std::size_t width() const { return width_; }
  std::vector<std::int32_t> row(std::size_t i) const;
  // The rows first..last-1, each as prefix, entries joined by the separator, suffix.
  std::string text(std::size_t first, std::size_t last, const std::string& prefix,
                   const std::string& separator, const std::string& suffix) const;

 private:
  struct Entry {
    std::uint64_t key;        // ordered as the start of the row is
    const std::uint8_t* row;  // packed
  };
  void sort_plainly(std::span<Entry> rows) const;
  void sort_ties(std::span<Entry> rows) const;

  std::size_t width_;
  std::vector<Bytes> blocks_;
  AlignedVector<Entry> order_;
};

// The number of rows that a SortedRows would have, without storing them.
std::uint64_t count_rows(const Listing& listing, const Threads& threads);

}  // namespace facetcli
