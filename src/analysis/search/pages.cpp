#include "gdlz/analysis/search/pages.hpp"

#include <sys/mman.h>

namespace gdlz {

std::uint64_t* map_words(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return static_cast<std::uint64_t*>(memory);
}

Pages::Pages(std::size_t bytes, [[maybe_unused]] bool are_huge) : words_(map_words(bytes), Unmap{bytes}) {
#ifdef MADV_HUGEPAGE
  if (are_huge) madvise(data(), bytes, MADV_HUGEPAGE);
#endif
}

void Pages::Unmap::operator()(std::uint64_t* words) const { munmap(words, bytes); }

void Pages::give_back(std::size_t first, std::size_t count) {
  madvise(words_.get() + first, count * sizeof(std::uint64_t), MADV_DONTNEED);
}

}  // namespace gdlz
