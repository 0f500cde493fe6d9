// Rows of one length, in as few bytes as their entries need: most take one or two.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace facetcli::rounding {

class PackedRows {
 public:
  // Entries have at most 32 bits. The sign goes last, and each byte holds seven bits.
  void push_back(std::span<const long> row) {
    starts_.push_back(bytes_.size());
    for (long entry : row) {
      unsigned long rest = entry < 0 ? -2 * entry - 1 : 2 * entry;
      for (; rest >= kGoesOn; rest >>= 7) bytes_.push_back(std::uint8_t(rest | kGoesOn));
      bytes_.push_back(std::uint8_t(rest));
    }
  }

  void read(int number, std::span<long> row) const {
    const std::uint8_t* at = &bytes_[starts_.at(number)];
    for (long& entry : row) entry = next(at);
  }

  bool is_less(int first, int second, int length) const {
    const std::uint8_t *a = &bytes_[starts_[first]], *b = &bytes_[starts_[second]];
    while (length--)
      if (const long x = next(a), y = next(b); x != y) return x < y;
    return false;
  }

 private:
  static constexpr unsigned kGoesOn = 0x80;

  static long next(const std::uint8_t*& at) {
    long value = 0;
    for (int shift = 0; shift == 0 || at[-1] & kGoesOn; shift += 7)
      value |= long(*at++ & ~kGoesOn) << shift;
    return value & 1 ? -(value + 1) / 2 : value / 2;
  }

  std::vector<std::uint8_t> bytes_;
  std::vector<std::size_t> starts_;
};

}  // namespace facetcli::rounding
