#pragma once

#include "gdlz/kernel/base/integer.hpp"

namespace gdlz {

// An exact fraction: an Integer while it is whole, and an immutable GMP rational otherwise.
class Rational {
 public:
  Rational(Integer whole = 0) : whole_(std::move(whole)) {}
  Rational(std::integral auto whole) : whole_(whole) {}
  Rational(const Integer& numerator, const Integer& denominator)
      : Rational(Rational(numerator) / denominator) {}
  // Such as -1.25, or 3e-2.
  static std::optional<Rational> parse(std::string_view text);
  // The shortest decimal that reads back as this finite number.
  static Rational of(double number);

  // In lowest terms, with a positive denominator.
  Integer numerator() const;
  Integer denominator() const;
  bool is_whole() const { return !fraction_; }
  Integer floor() const { return numerator() / denominator(); }
  double to_double() const;
  std::string fraction() const;  // 7/2
  std::string str() const;       // rounded to six places

  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator*(const Rational& a, const Rational& b);
  friend Rational operator/(const Rational& a, const Rational& b);
  Rational operator-() const { return *this * -1; }
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);
  friend bool operator==(const Rational& a, const Rational& b) { return std::is_eq(a <=> b); }

 private:
  struct Fraction;

  Integer whole_;
  std::shared_ptr<const Fraction> fraction_;
};

}  // namespace gdlz
