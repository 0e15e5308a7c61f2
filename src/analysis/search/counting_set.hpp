#pragma once

#include "gdlz/analysis/search/key_list.hpp"
#include "gdlz/analysis/search/key_set.hpp"

namespace gdlz {

// An open hash table of entries: a key, and then a count of some words, lowest first, or of none.
class CountingSet {
 public:
  struct Shape {
    std::size_t key_words = 1;
    std::size_t count_words = 0;

    std::size_t words() const { return key_words + count_words; }
  };

  // Empties the set, and makes room.
  void reset(Shape shape, std::size_t expected);
  // Adds the entries and empties their list. The counts of equal keys are summed.
  void take(KeyList& entries);

  // For a set of keys of one word, without counts.
  bool contains(KeyWord key) const;

  const Shape& shape() const { return shape_; }
  std::size_t size() const { return size_; }
  std::size_t bytes() const { return pages_.bytes(); }
  bool has_met_a_key_twice() const { return size_ != taken_; }
  bool has_overflowed() const { return has_overflowed_; }

  std::size_t slots() const { return slots_; }
  // Null for an empty slot.
  const KeyWord* entry(std::size_t slot) const {
    const KeyWord* held = pages_.data() + slot * shape_.words();
    return held[shape_.key_words - 1] != 0 ? held : nullptr;
  }

 private:
  static std::size_t home_of(const KeyWord* key, std::size_t words, std::size_t slots) {
    return static_cast<std::size_t>(__uint128_t{KeySet::hash(key, words)} * slots >> word_bits);
  }

  void allocate(std::size_t slots);
  void grow(std::size_t entries);
  void add(const KeyWord* entries, std::size_t count);
  template <std::size_t KeyWords, std::size_t CountWords>
  void add_shaped(const KeyWord* entries, std::size_t count);

  Shape shape_;
  Pages pages_;
  std::size_t slots_ = 0;
  std::size_t size_ = 0;
  std::size_t taken_ = 0;
  bool has_overflowed_ = false;
};

}  // namespace gdlz
