#pragma once

#include <boost/container/small_vector.hpp>

#include "gdlz/kernel/logic/narrowing.hpp"

namespace gdlz {

// For the values `where` of an index i, a term is slope * i plus something in `offset`.
struct Piece {
  IntegerSet where;
  Integer slope;
  Range offset;
};
using Piecewise = boost::container::small_vector<Piece, 1>;

Range range_of(const Piecewise& term);
Piecewise negated(Piecewise term);
// Any binary operator of terms.
// With Kind::If, a term that may be either of the two.
Piecewise combine(Kind operation, const Piecewise& a, const Piecewise& b);
Verdicts compare(Kind comparison, const Piecewise& a, const Piecewise& b);

}  // namespace gdlz
