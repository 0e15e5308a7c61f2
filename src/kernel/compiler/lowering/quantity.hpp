#pragma once

#include <map>

#include "gates.hpp"
#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz::lowering {

// An integer in a circuit. With few values it is a table of cases, of which one holds; otherwise it is
// binary.
struct Quantity {
  struct Case {
    Word value;
    Signal holds;
  };
  using Cases = std::vector<Case>;

  Word low = 0;
  Word high = 0;
  Cases cases;     // by rising value
  Signals digits;  // of `value - low`, lowest first

  static Quantity constant(Word value) { return {value, value, {{value, always}}, {}}; }
  bool is_table() const { return !cases.empty(); }
  std::uint64_t size() const {
    return is_table() ? cases.size() : static_cast<std::uint64_t>(high - low) + 1;
  }
};

// A value, which means nothing where `fault` holds.
struct Term {
  Quantity value;
  Signal fault = never;
};

// Whether a circuit can hold this value, and a word the sum of two such.
bool is_moderate(const Integer& value);
// Throws LimitReached for any other.
Word moderate(const Integer& value);

// Arithmetic on quantities. Throws LimitReached where they get too large.
class Calculator {
 public:
  // Of the options of a selection, at most one holds.
  using Options = std::vector<std::pair<Signal, Quantity>>;

  explicit Calculator(Gates& gates) : gates_(gates) {}

  // For each value, the signals of which any gives it.
  Quantity table(const std::map<Word, Signals>& reasons);
  Quantity::Cases cases_within(const Quantity& quantity, Word low, Word high);
  Quantity::Cases cases_of(const Quantity& quantity) {
    return cases_within(quantity, quantity.low, quantity.high);
  }
  // The digits of `quantity - base`, modulo 2 to the `width`.
  Signals digits_from(const Quantity& quantity, Word base, std::size_t width);

  Signal less(const Quantity& a, const Quantity& b);
  Signal equal(const Quantity& a, const Quantity& b);
  Signal outside(const Quantity& quantity, Word low, Word high);

  Quantity select(Options options);
  Quantity choose(Signal condition, const Quantity& then, const Quantity& otherwise) {
    return select({{condition, then}, {inverse(condition), otherwise}});
  }
  Quantity sum(const std::vector<Quantity>& terms);
  Term apply(Kind operation, const Quantity& a, const Quantity& b);

 private:
  // A constant, plus the weights of the signals that hold, all modulo 2 to the 64.
  struct Sum {
    std::uint64_t constant = 0;
    std::vector<std::pair<Signal, std::uint64_t>> parts;
  };

  Term by_cases(Kind operation, const Quantity& a, const Quantity& b);
  Signal exceeds(const Quantity& table, Word bound);

  // These are in binary.cpp.
  Signals digits_of(const Quantity& quantity);
  void add(Sum& sum, const Quantity& quantity, Word factor);
  Signals add_up(const Sum& sum, Word base, std::size_t width);
  Quantity total(const Sum& sum, const Integer& low, const Integer& high);
  Sum difference(const Quantity& a, const Quantity& b);
  Signal binary_less(const Quantity& a, const Quantity& b);
  Signal binary_equal(const Quantity& a, const Quantity& b);
  Quantity binary_select(const Options& options);
  Quantity product(const Quantity& a, const Quantity& b);
  Quantity exclusive_or(const Quantity& a, const Quantity& b);
  std::pair<Quantity, Quantity> quotient_and_remainder(const Quantity& dividend, Word divisor);

  Gates& gates_;
};

}  // namespace gdlz::lowering
