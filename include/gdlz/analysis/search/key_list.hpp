#pragma once

#include "gdlz/analysis/search/packing.hpp"

namespace gdlz {

// A vector of key words that grows by remapping its pages, so it never copies and never holds itself twice.
class KeyList {
 public:
  KeyList() = default;
  KeyList(KeyList&& other) noexcept
      : words_(std::exchange(other.words_, nullptr)), size_(other.size_), capacity_(other.capacity_) {}
  KeyList& operator=(KeyList&&) = delete;
  ~KeyList();

  const KeyWord* data() const { return words_; }
  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  void clear() { size_ = 0; }
  void push_back(KeyWord word) {
    if (size_ == capacity_) [[unlikely]]
      grow();
    words_[size_++] = word;
  }
  // Room for words that the caller fills.
  KeyWord* add(std::size_t count) {
    while (size_ + count > capacity_) [[unlikely]]
      grow();
    return words_ + std::exchange(size_, size_ + count);
  }
  void append(std::span<const KeyWord> words) { std::ranges::copy(words, add(words.size())); }

 private:
  void grow();

  KeyWord* words_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace gdlz
