#include "gdlz/kernel/base/rational.hpp"

#include <fmt/format.h>
#include <gmpxx.h>

#include <cmath>

namespace gdlz {

struct Rational::Fraction {
  mpq_class value;

  static Integer integer_of(const mpz_class& number) {
    if (number.fits_slong_p()) return number.get_si();
    return Integer::from_limbs(number < 0, {reinterpret_cast<const Word*>(mpz_limbs_read(number.get_mpz_t())),
                                            mpz_size(number.get_mpz_t())});
  }

  static mpq_class of(const Rational& number) {
    if (number.fraction_) return number.fraction_->value;
    return number.whole_.is_word() ? mpq_class(number.whole_.word()) : mpq_class(number.whole_.str());
  }

  static Rational narrowed(mpq_class value) {
    if (value.get_den() == 1) return integer_of(value.get_num());
    Rational result;
    result.fraction_ = std::make_shared<const Fraction>(Fraction{std::move(value)});
    return result;
  }
};

Integer Rational::numerator() const {
  return fraction_ ? Fraction::integer_of(fraction_->value.get_num()) : whole_;
}
Integer Rational::denominator() const {
  return fraction_ ? Fraction::integer_of(fraction_->value.get_den()) : 1;
}

Rational operator+(const Rational& a, const Rational& b) {
  using Fraction = Rational::Fraction;
  return a.is_whole() && b.is_whole() ? a.whole_ + b.whole_
                                      : Fraction::narrowed(Fraction::of(a) + Fraction::of(b));
}

Rational operator*(const Rational& a, const Rational& b) {
  using Fraction = Rational::Fraction;
  return a.is_whole() && b.is_whole() ? a.whole_ * b.whole_
                                      : Fraction::narrowed(Fraction::of(a) * Fraction::of(b));
}

Rational operator/(const Rational& a, const Rational& b) {
  using Fraction = Rational::Fraction;
  return Fraction::narrowed(Fraction::of(a) / Fraction::of(b));
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  using Fraction = Rational::Fraction;
  return a.is_whole() && b.is_whole() ? a.whole_ <=> b.whole_ : cmp(Fraction::of(a), Fraction::of(b)) <=> 0;
}

std::optional<Rational> Rational::parse(std::string_view text) {
  constexpr std::size_t longest = 400;
  const std::size_t mark = text.find_first_of("eE");
  std::optional<Integer> exponent =
      mark == std::string_view::npos ? 0 : Integer::parse(text.substr(mark + 1));
  if (!exponent || abs(*exponent) > longest || text.size() > longest) return {};
  std::string digits(text.substr(0, mark));
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    if (digits.find_first_of("+-", point) != std::string::npos) return {};
    *exponent -= digits.erase(point, 1).size() - point;
  }
  const std::optional<Integer> whole = Integer::parse(digits);
  if (!whole) return {};
  const Integer scale = power(10, abs(*exponent).to_size());
  return *exponent < 0 ? Rational(*whole, scale) : Rational(*whole * scale);
}

Rational Rational::of(double number) { return parse(fmt::format("{}", number)).value_or(0); }

double Rational::to_double() const {
  // GMP's own conversion truncates, and would give 0.09999999999999999 for a tenth.
  const double above = numerator().to_double();
  const double below = denominator().to_double();
  return fraction_ && (std::isinf(above) || std::isinf(below)) ? fraction_->value.get_d() : above / below;
}

std::string Rational::fraction() const {
  return numerator().str() + (is_whole() ? "" : "/" + denominator().str());
}

std::string Rational::str() const {
  constexpr int million = 1'000'000;
  const Integer scaled = (2 * million * abs(numerator()) + denominator()) / (2 * denominator());
  std::string text = fmt::format("{}{}.{:06}", numerator() < 0 && scaled != 0 ? "-" : "",
                                 (scaled / million).str(), (scaled % million).word());
  text.erase(text.find_last_not_of('0') + 1);
  return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
}

}  // namespace gdlz
