// Memory that starts on a cache line, so that no load of eight lanes straddles two. A large piece
// asks for huge pages: it then takes fewer faults to fill, and is quicker to read at random.
#pragma once

#include <sys/mman.h>

#include <new>
#include <vector>

namespace facetcli {

template <class T>
struct Aligned {
  using value_type = T;

  Aligned() = default;
  template <class Other>
  Aligned(const Aligned<Other>&) {}
  bool operator==(const Aligned&) const = default;

  T* allocate(std::size_t count) {
    void* memory = operator new(count * sizeof(T), alignment(count));
#ifdef MADV_HUGEPAGE
    if (is_large(count)) madvise(memory, count * sizeof(T), MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) { operator delete(memory, alignment(count)); }

 private:
  static constexpr std::size_t kLine = 64, kHugePage = 2 << 20;
  static bool is_large(std::size_t count) { return count * sizeof(T) >= kHugePage; }
  static std::align_val_t alignment(std::size_t count) {
    return std::align_val_t(is_large(count) ? kHugePage : kLine);
  }
};

template <class T>
using AlignedVector = std::vector<T, Aligned<T>>;

}  // namespace facetcli
