// Packed rows of one length, by number.
#pragma once

#include <span>

#include "walk/packing.hpp"

namespace facetcli::rounding {

class PackedRows {
 public:
  void push_back(std::span<const long> row) {
    starts_.push_back(bytes_.size());
    for (long entry : row) pack(entry, bytes_);
  }

  void read(int number, std::span<long> row) const {
    const std::uint8_t* at = &bytes_[starts_.at(number)];
    for (long& entry : row) entry = unpack(at);
  }

  bool is_less(int first, int second, int length) const {
    return is_before(&bytes_[starts_[first]], &bytes_[starts_[second]], length);
  }

 private:
  Bytes bytes_;
  std::vector<std::size_t> starts_;
};

}  // namespace facetcli::rounding
