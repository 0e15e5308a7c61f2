#pragma once

#include <cstdlib>

#include "gdlz/kernel/model/row.hpp"

namespace gdlz {

// Words on their way to another rank or to a checkpoint. They are taken out in the order they were put in.
class Parcel {
 public:
  using Words = std::span<const std::uint64_t>;

  void put(std::uint64_t word) { words_.push_back(word); }
  void put_words(Words words);
  void put_row(View row) { put_words({reinterpret_cast<const std::uint64_t*>(row.data()), row.size()}); }
  void put_text(std::string_view text);
  void put_integer(const Integer& value);

  // These throw Error beyond the end.
  std::uint64_t take();
  Words take_words();
  Row take_row();
  std::string take_text();
  Integer take_integer();
  bool is_spent() const { return taken_ == words_.size(); }

  // For those who carry it.
  std::uint64_t* data() { return words_.data(); }
  Words words() const { return {words_.data(), words_.size()}; }
  std::size_t size() const { return words_.size(); }
  void resize(std::size_t words) {
    words_.resize(words, boost::container::default_init);
    taken_ = 0;
  }

 private:
  // It passes by the memory cap, since a rank must not give up halfway through an exchange.
  template <class Item>
  struct Uncapped {
    using value_type = Item;

    Item* allocate(std::size_t count) {
      if (void* memory = std::malloc(count * sizeof(Item))) return static_cast<Item*>(memory);
      throw std::bad_alloc();
    }
    void deallocate(Item* items, std::size_t /*count*/) { std::free(items); }
    friend bool operator==(Uncapped, Uncapped) = default;
  };

  boost::container::vector<std::uint64_t, Uncapped<std::uint64_t>> words_;
  std::size_t taken_ = 0;
};

// An integer as one word, or as its sign and then its limbs.
void write_words(const Integer& value, std::vector<std::uint64_t>& words);
Integer integer_in(Parcel::Words words);

}  // namespace gdlz
