// Memory that starts on a cache line, so that no load of eight lanes straddles two. A large piece
// asks for huge pages: it then takes fewer faults to fill, and is quicker to read at random. It
// comes from the system and goes back there, since the heap would keep it once it is freed.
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
    const std::size_t bytes = count * sizeof(T);
    if (bytes < kHugePage) return static_cast<T*>(operator new(bytes, kLine));
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }

  void deallocate(T* memory, std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (bytes < kHugePage) return operator delete(memory, kLine);
    munmap(memory, bytes);
  }

 private:
  static constexpr std::align_val_t kLine{64};
  static constexpr std::size_t kHugePage = 2 << 20;
};

template <class T>
using AlignedVector = std::vector<T, Aligned<T>>;

}  // namespace facetcli
