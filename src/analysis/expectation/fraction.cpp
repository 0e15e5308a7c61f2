#include "fraction.hpp"

namespace gdlz {

std::string Worth::str() const {
  constexpr std::size_t longest = 30;
  if (!is_exact() || value.fraction().size() > longest + value.floor().str().size())
    return "about " + value.str();
  return value.is_whole() ? value.str() : value.fraction() + " = " + value.str();
}

namespace expectation {
namespace {

mpz_class floor_of(const Fraction& number) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return whole;
}

}  // namespace

Fraction fraction_of(const Rational& number) { return Fraction(number.fraction()); }

Rational rational_of(const Fraction& number) {
  return {Integer::parse(number.get_num().get_str()).value(),
          Integer::parse(number.get_den().get_str()).value()};
}

Worth worth_of(const Bounds& bounds) {
  if (bounds.low == bounds.high) return {rational_of(bounds.low), 0};
  // A quarter of the error is for the bounds, a half for rounding to a decimal, and the rest for reading that
  // as a double.
  constexpr std::uint64_t digits_of_a_double = 1'000'000'000'000'000;
  const Fraction middle = (bounds.low + bounds.high) / 2;
  const Fraction least = std::max<Fraction>(2 * (bounds.high - bounds.low), abs(middle) / digits_of_a_double);
  Fraction error = 1;
  while (error >= least) error /= 10;
  while (error < least) error *= 10;
  return {rational_of(floor_of(middle / error + Fraction(1, 2)) * error), rational_of(error)};
}

// By continued fractions.
Fraction simplest_between(const Fraction& low, const Fraction& high) {
  if (low <= 0 && high >= 0) return 0;
  if (high < 0) return -simplest_between(-high, -low);
  const Fraction whole = floor_of(low);
  if (whole == low) return low;
  if (whole + 1 <= high) return whole + 1;
  return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole));
}

}  // namespace expectation
}  // namespace gdlz
