#pragma once

#include <cstdint>
#include <memory>

namespace gdlz {

// Fresh pages, which the caller must unmap. Throws std::bad_alloc.
std::uint64_t* map_words(std::size_t bytes);

// Words that are zero, and take up no memory, until they are written.
class Pages {
 public:
  Pages() = default;
  // Huge pages suit a table that is written all over.
  Pages(std::size_t bytes, bool are_huge);

  std::uint64_t* data() const { return words_.get(); }
  std::size_t bytes() const { return words_ ? words_.get_deleter().bytes : 0; }
  // For words that fill whole pages. They are zero again.
  void give_back(std::size_t first, std::size_t count);

 private:
  struct Unmap {
    std::size_t bytes;
    void operator()(std::uint64_t* words) const;
  };

  std::unique_ptr<std::uint64_t, Unmap> words_;
};

}  // namespace gdlz
