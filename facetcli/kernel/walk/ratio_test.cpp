#include "walk/ratio_test.hpp"

#include "walk/processor.hpp"

namespace facetcli {
namespace {

// The pairs of a vector as sixteen numbers, to add and scale both halves at once.
typedef std::int16_t Halves __attribute__((vector_size(sizeof(Pairs))));

}  // namespace

RatioTest::RatioTest(const PackedRows<std::int32_t>& rows, bool portable)
    : sums_(rows),
      portable_(portable),
      stride_(padded(rows.dimension)),
      words_(words_for(rows.size)),
      queue_(std::size_t(kQueue) * stride_),
      coordinates_(queue_.size()),
      parts_(sums_.parts() * kQueue),
      values_(std::size_t(rows.size) * kQueue),
      tight_(std::size_t(2) * words_ * kQueue) {}

void RatioTest::follow(const Edges<long>& edges, Masks& out) {
  flush(out);
  const int size = edges.rows.size;
  std::vector<long> s(size), e(size);
  for (int i = 0; i < size; ++i) s[i] = edges.rows.value(i, edges.ray);
  for (int slot : edges.slots) {
    long s_j = 0, e_j = 1;
    for (int i = 0; i < size; ++i) {
      e[i] = edges.rows.value(i, edges.pool[slot]);
      if (s_j * e[i] >= e_j * s[i]) continue;
      s_j = s[i];
      e_j = e[i];
    }
    out.resize(out.size() + words_);
    for (int i = 0; i < size; ++i)
      if (s_j * e[i] == e_j * s[i]) set_bit(&out[out.size() - words_], i);
  }
}

// The lanes past the end of the queue hold earlier edges or zeros, and their results are dropped.
void RatioTest::flush(Masks& out) {
  if (queued_ == 0) return;
  run_vectorised(portable_, [this]<class Processor>(Processor) {
    Stops stops;
    transpose(queue_.data(), kQueue, stride_, coordinates_.data());
    compute_parts();
    find_stops<Processor>(stops);
    find_tight<Processor>(stops);
  });
  append_tight(out);
  queued_ = 0;
}

void RatioTest::compute_parts() {
  const std::int32_t *coordinates = coordinates_.data(), *parts = parts_.data();
  std::int32_t* part = parts_.data();
  for (const auto [column, coefficient] : sums_.terms) {
    const std::int32_t* x = coordinates + column * kQueue;
    for (int k = 0; k < kQueue; k += kLanes)
      store(part + k, Pairs(Halves(load(x + k)) * std::int16_t(coefficient)));
    part += kQueue;
  }
  for (const auto [first, second] : sums_.sums) {
    const std::int32_t *a = parts + std::size_t(first) * kQueue,
                       *b = parts + std::size_t(second) * kQueue;
    for (int k = 0; k < kQueue; k += kLanes)
      store(part + k, Pairs(Halves(load(a + k)) + Halves(load(b + k))));
    part += kQueue;
  }
}

// Row i takes the place of row j if s_j e_i - e_j s_i < 0. The search starts from the infinite
// ratio 1 / 0, which any slack row beats. A tight row never wins, as it has s_i = 0 and e_i >= 0.
template <class Processor>
void RatioTest::find_stops(Stops& stops) {
  for (Pairs& stop : stops) Processor::turn(Pairs{} + 1, stop);
  const std::int32_t* parts = parts_.data();
  std::int32_t* values = values_.data();
  for (const RowSums::Three& row : sums_.rows) {
    const std::int32_t* a = parts + std::size_t(row[0]) * kQueue;
    const std::int32_t* b = parts + std::size_t(row[1]) * kQueue;
    const std::int32_t* c = parts + std::size_t(row[2]) * kQueue;
    for (int v = 0; v < kVectors; ++v) {
      const int k = v * kLanes;
      const Pairs value = Pairs(Halves(load(a + k)) + Halves(load(b + k)) + Halves(load(c + k)));
      store(values + k, value);
      Pairs margin, turned;
      Processor::dot(value, stops[v], margin);
      Processor::turn(value, turned);
      stops[v] = margin < 0 ? turned : stops[v];
    }
    values += kQueue;
  }
}

template <class Processor>
void RatioTest::find_tight(const Stops& stops) {
  using Bits = Lanes<std::uint32_t>;
  const std::int32_t* values = values_.data();
  const long size = long(sums_.rows.size());
  for (long first = 0; first < size; first += 32) {
    Bits bits[kVectors] = {};
#pragma GCC unroll 2
    for (long i = std::min(first + 32, size) - 1; i >= first; --i) {
      for (int v = 0; v < kVectors; ++v) {
        Pairs value;
        Processor::dot(load(values + i * kQueue + v * kLanes), stops[v], value);
        bits[v] = bits[v] + bits[v] - Bits(value == 0);  // true is -1
      }
    }
    for (int v = 0; v < kVectors; ++v)
      store(&tight_[first / 32 * kQueue + v * kLanes], Pairs(bits[v]));
  }
}

void RatioTest::append_tight(Masks& out) const {
  const std::size_t start = out.size(), words = words_, count = queued_;
  out.resize(start + count * words);
  for (std::size_t w = 0; w < words; ++w) {
    const std::int32_t *low = &tight_[2 * w * kQueue], *high = low + kQueue;
    for (std::size_t edge = 0; edge < count; ++edge)
      out[start + edge * words + w] = std::uint32_t(low[edge]) | Word(high[edge]) << 32;
  }
}

}  // namespace facetcli
