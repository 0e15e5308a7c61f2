#pragma once

#include "gdlz/base/integer.hpp"

namespace gdlz {

// In lowest terms, with a positive denominator.
class Rational {
 public:
  Rational(Integer whole = 0) : numerator_(std::move(whole)) {}
  Rational(std::integral auto whole) : numerator_(whole) {}
  Rational(const Integer& numerator, const Integer& denominator);
  // Such as -1.25, or 3e-2.
  static std::optional<Rational> parse(std::string_view text);
  // The shortest decimal that reads back as this finite number.
  static Rational of(double number);

  const Integer& denominator() const { return denominator_; }
  bool is_whole() const { return denominator_ == 1; }
  Integer floor() const { return numerator_ / denominator_; }
  double to_double() const;
  std::string fraction() const;  // 7/2
  std::string str() const;       // rounded to six places

  friend Rational operator+(const Rational& a, const Rational& b) {
    return {a.numerator_ * b.denominator_ + b.numerator_ * a.denominator_, a.denominator_ * b.denominator_};
  }
  friend Rational operator*(const Rational& a, const Rational& b) {
    return {a.numerator_ * b.numerator_, a.denominator_ * b.denominator_};
  }
  friend Rational operator/(const Rational& a, const Rational& b) {
    return {a.numerator_ * b.denominator_, a.denominator_ * b.numerator_};
  }
  Rational operator-() const { return {-numerator_, denominator_}; }
  friend bool operator==(const Rational&, const Rational&) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
  }

 private:
  Integer numerator_;
  Integer denominator_ = 1;
};

}  // namespace gdlz
