#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gdlz {

using Word = std::int64_t;

// The one word that is no small integer: flat rows use it to mark a value that spilled.
inline constexpr Word spilled = std::numeric_limits<Word>::min();

// An integer of any size: a machine word while it fits, an immutable GMP number beyond.
class Integer {
 public:
  Integer() = default;

  template <std::integral T>
  Integer(T value) : word_(static_cast<Word>(value)) {
    if (std::cmp_greater(value, std::numeric_limits<Word>::max()) || word_ == spilled) [[unlikely]] {
      const auto magnitude = static_cast<Word>(value);
      *this = from_limbs(std::is_signed_v<T>, {&magnitude, 1});
    }
  }

  // Decimal digits after an optional sign.
  static std::optional<Integer> parse(std::string_view text);
  // Limbs are the 64-bit digits of the magnitude, lowest first.
  static Integer from_limbs(bool negative, std::span<const Word> limbs);
  std::vector<Word> limbs() const;

  bool is_word() const { return !big_; }
  Word word() const { return word_; }
  std::size_t to_size() const { return static_cast<std::size_t>(word_); }
  int sign() const { return static_cast<int>(word_ > 0) - static_cast<int>(word_ < 0); }
  std::size_t bits() const;
  double to_double() const;
  std::string str() const;
  std::size_t hash() const;

  friend Integer operator+(const Integer& a, const Integer& b) {
    Word sum = 0;
    return both_words(a, b) && !__builtin_add_overflow(a.word_, b.word_, &sum) ? sum : big_add(a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    Word rest = 0;
    return both_words(a, b) && !__builtin_sub_overflow(a.word_, b.word_, &rest) ? rest : big_sub(a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    Word product = 0;
    return both_words(a, b) && !__builtin_mul_overflow(a.word_, b.word_, &product) ? product : big_mul(a, b);
  }
  // Division and remainder round down, as in Python. The divisor is not 0.
  friend Integer operator/(const Integer& a, const Integer& b);
  friend Integer operator%(const Integer& a, const Integer& b);
  friend Integer operator^(const Integer& a, const Integer& b);
  friend Integer power(const Integer& base, std::size_t exponent);
  // Quicker than adding one by one, when the terms are large.
  static Integer sum(std::span<const Integer* const> terms);
  Integer operator-() const { return Integer() - *this; }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }
  Integer& operator++() { return *this += 1; }

  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return both_words(a, b) ? a.word_ <=> b.word_ : big_compare(a, b) <=> 0;
  }
  friend bool operator==(const Integer& a, const Integer& b) { return std::is_eq(a <=> b); }

 private:
  struct Big;
  class View;

  static bool both_words(const Integer& a, const Integer& b) { return !a.big_ && !b.big_; }
  static Integer big_add(const Integer& a, const Integer& b);
  static Integer big_sub(const Integer& a, const Integer& b);
  static Integer big_mul(const Integer& a, const Integer& b);
  static int big_compare(const Integer& a, const Integer& b);

  Word word_ = 0;  // the value, or the sign of `big_`
  std::shared_ptr<const Big> big_;
};

Integer power(const Integer& base, std::size_t exponent);
inline Integer abs(const Integer& value) { return value.sign() < 0 ? -value : value; }

}  // namespace gdlz
