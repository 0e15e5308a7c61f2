#include "gdlz/base/rational.hpp"

#include <fmt/format.h>

#include <cmath>

namespace gdlz {

Rational::Rational(const Integer& numerator, const Integer& denominator) {
  Integer divisor = abs(denominator);
  for (Integer rest = abs(numerator) % divisor; rest != 0;) rest = std::exchange(divisor, rest) % rest;
  divisor *= denominator.sign();
  numerator_ = numerator / divisor;
  denominator_ = denominator / divisor;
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
  const double quotient = numerator_.to_double() / denominator_.to_double();
  return std::isnan(quotient) ? floor().to_double() : quotient;
}

std::string Rational::fraction() const {
  return numerator_.str() + (is_whole() ? "" : "/" + denominator_.str());
}

std::string Rational::str() const {
  constexpr int million = 1'000'000;
  const Integer scaled = (2 * million * abs(numerator_) + denominator_) / (2 * denominator_);
  std::string text = fmt::format("{}{}.{:06}", numerator_ < 0 && scaled != 0 ? "-" : "",
                                 (scaled / million).str(), (scaled % million).word());
  text.erase(text.find_last_not_of('0') + 1);
  return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
}

}  // namespace gdlz
