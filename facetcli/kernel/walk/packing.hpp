// Entries of at most 32 bits, in as few bytes as they need: most take one or two.
// The sign goes last, and each byte holds seven bits.
#pragma once

#include <cstdint>
#include <vector>

namespace facetcli {

using Bytes = std::vector<std::uint8_t>;

constexpr unsigned kGoesOn = 0x80;

inline void pack(long entry, Bytes& out) {
  unsigned long rest = entry < 0 ? -2 * entry - 1 : 2 * entry;
  for (; rest >= kGoesOn; rest >>= 7) out.push_back(std::uint8_t(rest | kGoesOn));
  out.push_back(std::uint8_t(rest));
}

// Reads an entry, and moves on to the next.
inline long unpack(const std::uint8_t*& at) {
  long value = *at & ~kGoesOn;
  for (int shift = 7; *at++ & kGoesOn; shift += 7) value |= long(*at & ~kGoesOn) << shift;
  return value >> 1 ^ -(value & 1);
}

// Whether the first of two rows of this length comes before the other.
inline bool is_before(const std::uint8_t* first, const std::uint8_t* other, std::size_t length) {
  while (length--)
    if (const long x = unpack(first), y = unpack(other); x != y) return x < y;
  return false;
}

}  // namespace facetcli
