#include "gdlz/analysis/search/key_list.hpp"

#include <sys/mman.h>

namespace gdlz {
namespace {

void* mapped(std::size_t bytes) {
  return mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

void* remapped(KeyWord* old, std::size_t old_bytes, std::size_t bytes) {
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer does not follow mremap, and takes an address that passes to another thread for a race.
  void* memory = mapped(bytes);
  if (memory == MAP_FAILED) return memory;
  std::copy_n(old, old_bytes / sizeof(KeyWord), static_cast<KeyWord*>(memory));
  munmap(old, old_bytes);
  return memory;
#else
  return mremap(old, old_bytes, bytes, MREMAP_MAYMOVE);
#endif
}

}  // namespace

KeyList::~KeyList() {
  if (words_ != nullptr) munmap(words_, capacity_ * sizeof(KeyWord));
}

void KeyList::grow() {
  constexpr std::size_t first_bytes = std::size_t{1} << 16U;
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t old_bytes = capacity_ * sizeof(KeyWord);
  const std::size_t bytes = std::max(first_bytes, 2 * old_bytes);
  void* memory = words_ == nullptr ? mapped(bytes) : remapped(words_, old_bytes, bytes);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  if (bytes >= huge_page) madvise(memory, bytes, MADV_HUGEPAGE);
  words_ = static_cast<KeyWord*>(memory);
  capacity_ = bytes / sizeof(KeyWord);
}

}  // namespace gdlz
