#include "gdlz/analysis/search/key_list.hpp"

#include <sys/mman.h>

#include "gdlz/analysis/search/pages.hpp"

namespace gdlz {
namespace {

KeyWord* remapped(KeyWord* old, std::size_t old_bytes, std::size_t bytes) {
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer does not follow mremap, and takes an address that passes to another thread for a race.
  KeyWord* words = map_words(bytes);
  std::copy_n(old, old_bytes / sizeof(KeyWord), words);
  munmap(old, old_bytes);
  return words;
#else
  void* memory = mremap(old, old_bytes, bytes, MREMAP_MAYMOVE);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return static_cast<KeyWord*>(memory);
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
  words_ = words_ == nullptr ? map_words(bytes) : remapped(words_, old_bytes, bytes);
  if (bytes >= huge_page) madvise(words_, bytes, MADV_HUGEPAGE);
  capacity_ = bytes / sizeof(KeyWord);
}

}  // namespace gdlz
