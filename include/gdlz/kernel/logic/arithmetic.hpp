#pragma once

#include <optional>

#include "gdlz/kernel/base/integer_set.hpp"
#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// Definition 4 for a binary operator. Nothing for a division by zero, a negative exponent, or a result past
// the size limit.
std::optional<Integer> calculate(Kind operation, const Integer& a, const Integer& b);

bool compare(Kind comparison, const Integer& a, const Integer& b);
// The comparison that holds exactly when this one does not.
Kind opposite(Kind comparison);
// The comparison with its sides exchanged.
Kind mirrored(Kind comparison);

// A comparison solved for one unknown: `unknown relation bound`, where relation is <=, = or >=.
struct Isolated {
  Kind relation;
  Expr bound;
  bool exact;  // false when the comparison only implies this, as `2 * s = x` implies `s = x / 2`
};

// Nothing unless the comparison is linear in `unknown`, an index or an Argument, with a constant factor.
std::optional<Isolated> isolate(Formulas& formulas, Expr comparison, Expr unknown);

// Whether the term is `unknown` times a constant, plus a term without it.
bool is_linear(Expr term, Expr unknown);
bool contains(Expr whole, Expr part);
// The values of a range or a set. Nothing unless it is constant.
std::optional<IntegerSet> constant_values(Expr domain);

}  // namespace gdlz
