#pragma once

// States and joint actions are flat rows of words. An integer that needs more than a word leaves
// `spilled` in its place and goes to the row's tail, so equal values are always equal rows.

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <boost/container/vector.hpp>
#include <span>

#include "gdlz/kernel/base/integer.hpp"

namespace gdlz {

using Row = boost::container::small_vector<Word, 8>;

class View : public std::span<const Word> {
 public:
  using span::span;
  View(const Row& row) : span(row.data(), row.size()) {}

  Row copy() const { return {begin(), end()}; }
  std::uint64_t hash() const;
  friend bool operator==(View a, View b) { return std::ranges::equal(a, b); }
};

struct RowHash {
  std::size_t operator()(View row) const { return row.hash(); }
};

// `width` is the number of words before the tail.
Integer read_spilled(View row, std::size_t width, std::size_t position);
void write_integer(Row& row, std::size_t width, std::size_t position, const Integer& value);
inline Integer read_integer(View row, std::size_t width, std::size_t position) {
  return row[position] == spilled ? read_spilled(row, width, position) : Integer(row[position]);
}

inline constexpr std::size_t word_bits = 64;
inline constexpr std::size_t words_for(std::size_t bits) { return (bits + word_bits - 1) / word_bits; }
inline constexpr Word bit_of(std::size_t slot) {
  return static_cast<Word>(std::uint64_t{1} << (slot % word_bits));
}

// Rows stored end to end. Adding one may move the others.
class RowList {
 public:
  std::size_t size() const { return starts_.size() - 1; }
  View operator[](std::size_t number) const {
    return {words_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }
  std::size_t bytes() const { return (words_.capacity() + starts_.capacity()) * sizeof(Word); }

  // Room for a row that the caller fills.
  Word* add(std::size_t width) {
    const std::size_t start = starts_.back();
    if (start + width > words_.size())
      words_.resize(start + width + start / 2, boost::container::default_init);
    starts_.push_back(start + width);
    return words_.data() + start;
  }
  void push_back(View row) { std::ranges::copy(row, add(row.size())); }
  void truncate(std::size_t rows) { starts_.resize(rows + 1); }

 private:
  boost::container::vector<Word> words_;
  std::vector<std::size_t> starts_{0};
};

// Numbers distinct rows in the order they come.
class RowSet {
 public:
  std::size_t size() const { return rows_.size(); }
  View operator[](std::size_t number) const { return rows_[number]; }
  std::size_t bytes() const { return rows_.bytes() + slots_.size() * sizeof(std::size_t); }
  std::optional<std::size_t> find(View row) const;
  std::size_t insert(View row);

 private:
  std::size_t slot_of(View row) const;

  RowList rows_;
  std::vector<std::size_t> slots_ = std::vector<std::size_t>(16);  // a row's number plus 1
};

}  // namespace gdlz
