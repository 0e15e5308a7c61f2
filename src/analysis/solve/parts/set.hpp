#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <numeric>

#include "gdlz/kernel/model/layout.hpp"

namespace gdlz::parts {

// Of moves, or of literals. Unlike std::bitset, it lists its members and is its own words.
template <std::size_t width>
struct Set {
  std::array<std::uint64_t, width> words{};

  bool has(std::size_t member) const { return (words[member / word_bits] >> member % word_bits & 1U) != 0; }
  void add(std::size_t member) { words[member / word_bits] |= std::uint64_t{1} << member % word_bits; }
  bool any() const { return std::reduce(words.begin(), words.end(), std::uint64_t{0}, std::bit_or()) != 0; }
  bool includes(const Set& other) const { return !(other - *this).any(); }
  void for_each(const auto& visit) const {
    for (std::size_t word = 0; word < width; ++word) {
      for (std::uint64_t bits = words[word]; bits != 0; bits &= bits - 1)
        visit(static_cast<std::uint32_t>(word * word_bits) +
              static_cast<std::uint32_t>(std::countr_zero(bits)));
    }
  }
  Set with(const Set& other, const auto& operation) const {
    Set result;
    std::ranges::transform(words, other.words, result.words.begin(), operation);
    return result;
  }
  friend Set operator|(const Set& a, const Set& b) { return a.with(b, std::bit_or()); }
  friend Set operator&(const Set& a, const Set& b) { return a.with(b, std::bit_and()); }
  friend Set operator-(const Set& a, const Set& b) {
    return a.with(b, [](std::uint64_t x, std::uint64_t y) { return x & ~y; });
  }
};

}  // namespace gdlz::parts
