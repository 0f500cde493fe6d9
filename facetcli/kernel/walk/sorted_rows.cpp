#include "walk/sorted_rows.hpp"

#include <charconv>
#include <utility>

namespace facetcli {
namespace {

// The rays handed to a thread at a time.
std::size_t block_size(const Listing& listing) {
  const auto& chain = listing.found.cone().chain;
  return chain && !listing.one_per_orbit ? 1 + 1024 / chain->order() : 1024;
}

std::size_t count_blocks(const Listing& listing) {
  const Frontier& found = listing.found;
  std::size_t rays = found.rays().size();
  // One orbit of a large group may be far more than a sample needs.
  if (found.cone().chain && found.settings().is_sample() && !listing.one_per_orbit) {
    Orbits orbits(found.cone());
    rays = 0;
    for (std::uint64_t rows = 0; rays < found.rays().size() && rows < found.settings().enough;)
      rows += orbits.size(found.rays()[Index(rays++)]);
  }
  return (rays + block_size(listing) - 1) / block_size(listing);
}

class RowMaker {
 public:
  RowMaker(const Listing& listing, const Settings& settings)
      : listing_(listing),
        solver_(listing.found.cone(), settings),
        orbits_(listing.found.cone()),
        row_(listing.rule.length()) {}

  // The rows of a block of rays, end to end. They are valid until the next call.
  const std::vector<std::int32_t>& rows_of(std::size_t block) {
    rows_.clear();
    const std::size_t size = block_size(listing_);
    const auto last = std::min<std::size_t>((block + 1) * size, listing_.found.rays().size());
    const Chain* chain = listing_.found.cone().chain.get();
    for (std::size_t ray = block * size; ray < last; ++ray)
      chain ? append_images(*chain, Index(ray)) : append_orbit(Index(ray));
    return rows_;
  }

 private:
  // A large group permutes the entries, so only one ray of an orbit is solved.
  void append_images(const Chain& chain, Index ray) {
    const auto& [found, rule, one_per_orbit] = listing_;
    if (!rule.make_row(solver_.coordinates(found.rays()[ray]), row_.data())) return;
    const Entries facet(row_.begin(), row_.end());
    const Entries images =
        one_per_orbit ? chain.least(facet) : chain.orbit(facet, found.settings().enough);
    rows_.insert(rows_.end(), images.begin(), images.end());
  }

  void append_orbit(Index ray) {
    const auto& [found, rule, one_per_orbit] = listing_;
    const std::size_t start = rows_.size();
    const Masks& orbit = orbits_.of(found.rays()[ray]);
    const std::span<const std::int16_t> kept = found.kept().find(ray);
    for (std::size_t at = 0; at < orbit.size(); at += found.rays().words()) {
      const bool is_facet = at == 0 && !kept.empty()
                                ? rule.make_row(kept, row_.data())
                                : rule.make_row(solver_.coordinates(&orbit[at]), row_.data());
      if (!is_facet) continue;
      if (one_per_orbit && rows_.size() > start) {
        if (!std::ranges::lexicographical_compare(row_, std::span(rows_).subspan(start))) continue;
        rows_.resize(start);
      }
      rows_.insert(rows_.end(), row_.begin(), row_.end());
    }
  }

  const Listing& listing_;
  Expander solver_;
  Orbits orbits_;
  std::vector<long> row_;
  std::vector<std::int32_t> rows_;
};

constexpr int kKeyBits = 9, kKeyTop = (1 << kKeyBits) - 1;
constexpr std::size_t kKeyEntries = 64 / kKeyBits;

bool fits_a_key(long entry) { return 0 <= entry && entry < kKeyTop - 1; }

// Packs the first entries into one word. After an entry out of range the rest say nothing.
std::uint64_t sort_key(const std::uint8_t* row, std::size_t width) {
  std::uint64_t key = 0;
  for (std::size_t i = 0; i < std::min(width, kKeyEntries); ++i) {
    const long entry = unpack(row);
    key |= std::uint64_t(std::clamp<long>(entry + 1, 0, kKeyTop)) << (64 - kKeyBits * (i + 1));
    if (!fits_a_key(entry)) break;
  }
  return key;
}

constexpr std::size_t kPiece = 1 << 13;  // rows

// Sorts in pieces, so that threads share the work and a cancellation is soon noticed.
template <class Entry, class Before>
void sort_in_pieces(AlignedVector<Entry>& entries, Before before, const Threads& threads) {
  const std::size_t size = entries.size();
  const auto at = [&](std::size_t i) { return entries.begin() + std::min(i, size); };
  for (std::size_t run = kPiece; run == kPiece || run / 2 < size; run *= 2) {
    threads.share(size / run + 1, [&](std::size_t piece, auto) {
      const std::size_t first = piece * run;
      if (run == kPiece)
        std::sort(at(first), at(first + run), before);
      else
        std::inplace_merge(at(first), at(first + run / 2), at(first + run), before);
    });
  }
}

constexpr std::size_t kDigits = 11;  // of a 32-bit integer, with its sign

// Writes a number where there is room for kDigits characters, and returns its end.
// Most are small and their lengths are unpredictable, so those come from a table.
char* put_number(std::int32_t number, char* out) {
  struct Digits {
    char text[3];
    std::uint8_t length;
  };
  static constexpr auto kSmall = [] {
    std::array<Digits, 1000> table{};
    for (int k = 0; k < 1000; ++k) {
      const int length = table[k].length = 1 + (k >= 10) + (k >= 100);
      for (int at = length - 1, rest = k; at >= 0; --at, rest /= 10)
        table[k].text[at] = char('0' + rest % 10);
    }
    return table;
  }();
  if (std::uint32_t(number) >= kSmall.size()) return std::to_chars(out, out + kDigits, number).ptr;
  const Digits digits = kSmall[number];
  std::memcpy(out, &digits, sizeof digits);
  return out + digits.length;
}

}  // namespace

SortedRows::SortedRows(const Listing& listing, const Threads& threads)
    : width_(listing.rule.length()), blocks_(count_blocks(listing)) {
  std::vector<std::vector<Entry>> found(blocks_.size());
  const auto keep = [&](std::size_t k, RowMaker& maker) {
    const std::vector<std::int32_t>& entries = maker.rows_of(k);
    Bytes packed;
    std::vector<std::size_t> starts;
    packed.reserve(2 * entries.size());
    for (std::size_t at = 0; at < entries.size(); at += width_) {
      starts.push_back(packed.size());
      for (std::int32_t entry : std::span(&entries[at], width_)) pack(entry, packed);
    }
    const Bytes& block = blocks_[k] = packed;  // a copy has no room to spare
    for (std::size_t at : starts) found[k].push_back({sort_key(&block[at], width_), &block[at]});
  };
  threads.share<RowMaker>(blocks_.size(), keep, listing, threads.settings);
  std::size_t count = 0;
  for (const auto& own : found) count += own.size();
  order_.reserve(count);
  for (auto& own : found) std::ranges::copy(std::exchange(own, {}), std::back_inserter(order_));
  if (order_.size() < kPiece) {  // not worth starting threads
    sort_plainly(order_);
    return;
  }
  // Reading rows at random is slow, so they are only compared where their keys are equal.
  sort_in_pieces(order_, [](const Entry& a, const Entry& b) { return a.key < b.key; }, threads);
  std::vector<std::span<Entry>> ties;
  for (auto first = order_.begin(), end = first; first != order_.end(); first = end) {
    end = std::find_if(first, order_.end(), [&](const Entry& e) { return e.key != first->key; });
    if (end - first > 1) ties.emplace_back(first, end);
  }
  threads.share(ties.size(), [&](std::size_t k, auto) { sort_ties(ties[k]); });
}

// Rows whose keys are equal get new ones, from their next entries.
void SortedRows::sort_ties(std::span<Entry> rows) const {
  const std::uint8_t* next = rows[0].row;
  bool are_alike = width_ > kKeyEntries;  // in the entries that the keys stand for
  for (std::size_t k = 0; k < kKeyEntries && are_alike; ++k) are_alike = fits_a_key(unpack(next));
  if (const auto skipped = next - rows[0].row; are_alike)
    for (Entry& own : rows) own.key = sort_key(own.row + skipped, width_ - kKeyEntries);
  sort_plainly(rows);
}

void SortedRows::sort_plainly(std::span<Entry> rows) const {
  std::ranges::sort(rows, [this](const Entry& a, const Entry& b) {
    if (a.key != b.key) return a.key < b.key;
    return is_before(a.row, b.row, width_);
  });
}

std::vector<std::int32_t> SortedRows::row(std::size_t i) const {
  std::vector<std::int32_t> entries(width_);
  const std::uint8_t* at = order_[i].row;
  for (std::int32_t& entry : entries) entry = std::int32_t(unpack(at));
  return entries;
}

std::string SortedRows::text(std::size_t first, std::size_t last, const std::string& prefix,
                             const std::string& separator, const std::string& suffix) const {
  const std::size_t longest = prefix.size() + width_ * (kDigits + separator.size()) + suffix.size();
  const auto text = std::make_unique_for_overwrite<char[]>((last - first) * longest);
  char* out = text.get();
  const std::size_t width = width_, gap = separator.size();
  const char usual_separator = separator[0];  // most are one character
  for (std::size_t i = first; i < last; ++i) {
    if (i + 8 < last)
      __builtin_prefetch(order_[i + 8].row), __builtin_prefetch(order_[i + 8].row + width);
    const std::uint8_t* entries = order_[i].row;
    out = put_number(std::int32_t(unpack(entries)), std::ranges::copy(prefix, out).out);
    for (std::size_t c = 1; c < width; ++c) {
      if (gap == 1)
        *out = usual_separator;
      else
        std::ranges::copy(separator, out);
      out = put_number(std::int32_t(unpack(entries)), out + gap);
    }
    out = std::ranges::copy(suffix, out).out;
  }
  return {text.get(), out};
}

std::uint64_t count_rows(const Listing& listing, const Threads& threads) {
  std::atomic<std::uint64_t> entries = 0;
  const auto count = [&](std::size_t k, RowMaker& maker) { entries += maker.rows_of(k).size(); };
  threads.share<RowMaker>(count_blocks(listing), count, listing, threads.settings);
  return entries / listing.rule.length();
}

}  // namespace facetcli
