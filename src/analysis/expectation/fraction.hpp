#pragma once

#include <gmpxx.h>

#include "gdlz/analysis/expectation/worth.hpp"

namespace gdlz::expectation {

// The solvers compute in place, which the immutable Rational cannot.
using Fraction = mpq_class;
using Fractions = std::vector<Fraction>;

struct Bounds {
  Fraction low;
  Fraction high;
};

Fraction fraction_of(const Rational& number);
Rational rational_of(const Fraction& number);
Worth worth_of(const Bounds& bounds);
// The fraction with the least denominator between the two, which are in order.
Fraction simplest_between(const Fraction& low, const Fraction& high);

inline std::size_t limbs_of(const Fraction& number) {
  return mpz_size(number.get_num_mpz_t()) + mpz_size(number.get_den_mpz_t());
}

// Where values are not exact, the solvers aim to come this near, as a share of the range of the rewards.
inline constexpr std::uint64_t parts_of_the_range = 1'000'000'000'000;

}  // namespace gdlz::expectation
