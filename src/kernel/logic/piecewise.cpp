#include "piecewise.hpp"

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/arithmetic.hpp"

namespace gdlz {
namespace {

constexpr std::size_t most_pieces = 16;

Range range_over(const Piece& piece, const IntegerSet& where) {
  return piece.slope == 0 ? piece.offset : where.hull() * Range::point(piece.slope) + piece.offset;
}

// The i with slope * i + offset <= 0.
IntegerSet at_most_zero(const Integer& slope, const Integer& offset) {
  if (slope == 0) return offset <= 0 ? IntegerSet::all() : IntegerSet();
  return IntegerSet(slope > 0 ? Range{{}, -offset / slope} : Range{-(offset / slope), {}});
}

// Where a <= b + shift.
Verdicts at_most(const Piece& a, const Piece& b, const IntegerSet& where, int shift) {
  const Integer slope = a.slope - b.slope;
  const Range offset = a.offset + -b.offset;
  Verdicts verdicts;
  if (offset.high) verdicts.yes = where & at_most_zero(slope, *offset.high - shift);
  if (offset.low) verdicts.no = where - at_most_zero(slope, *offset.low - shift);
  return verdicts;
}

Verdicts compare_pieces(Kind comparison, const Piece& a, const Piece& b, const IntegerSet& where) {
  if (comparison == Kind::LessEqual) return at_most(a, b, where, 0);
  if (comparison == Kind::Less) return at_most(a, b, where, -1);
  if (comparison == Kind::Equal) {
    const Verdicts below = at_most(a, b, where, 0);
    const Verdicts above = at_most(b, a, where, 0);
    return {below.yes & above.yes, below.no | above.no};
  }
  Verdicts contrary = compare_pieces(opposite(comparison), a, b, where);
  return {std::move(contrary.no), std::move(contrary.yes)};
}

void add_minimum(Piecewise& result, const Piece& a, const Piece& b, const IntegerSet& where) {
  if (a.slope == b.slope) {
    result.push_back({where, a.slope, minimum(a.offset, b.offset)});
    return;
  }
  const Verdicts first = at_most(a, b, where, 0);
  const IntegerSet unsure = where - first.yes - first.no;
  if (!first.yes.empty()) result.push_back({first.yes, a.slope, a.offset});
  if (!first.no.empty()) result.push_back({first.no, b.slope, b.offset});
  if (!unsure.empty()) result.push_back({unsure, 0, minimum(range_over(a, unsure), range_over(b, unsure))});
}

bool is_huge(const Range& range) {
  const auto huge = [](const auto& end) {
    return end && !end->is_word() && end->bits() > limits::integer_bits;
  };
  return huge(range.low) || huge(range.high);
}

// A power is monotone in its exponent, and in the size of its base. Past the limit of size it is an error, so
// the limit serves as a bound.
Range power_range(const Range& base, const Range& exponent) {
  const auto capped = [](const Integer& size, const Integer& times) {
    const std::optional<Integer> exact = calculate(Kind::Power, size, std::max(times, Integer()));
    return exact ? *exact : power(2, limits::integer_bits - 1);
  };
  Range range;
  if (base.finite() && exponent.high) {
    range.high = capped(std::max({abs(*base.low), abs(*base.high), Integer(1)}), *exponent.high);
    range.low = -*range.high;
  }
  if (base.low && *base.low >= 0)
    range.low = *base.low == 0 ? 0 : capped(*base.low, exponent.low.value_or(0));
  return range;
}

Piece combine_pieces(Kind operation, const Piece& a, const Piece& b, const IntegerSet& where) {
  if (operation == Kind::Add) return {where, a.slope + b.slope, a.offset + b.offset};
  if (operation == Kind::Subtract) return {where, a.slope - b.slope, a.offset + -b.offset};
  if (operation == Kind::If && a.slope == b.slope) return {where, a.slope, hull(a.offset, b.offset)};
  const Range left = range_over(a, where);
  const Range right = range_over(b, where);
  if (operation == Kind::If) return {where, 0, hull(left, right)};
  if (is_huge(left) || is_huge(right)) return {where, 0, {}};
  if (left.is_point() && right.is_point()) {
    const auto value = calculate(operation, *left.low, *right.low);
    return {where, 0, value ? Range::point(*value) : Range{}};
  }
  switch (operation) {
    case Kind::Multiply:
      if (right.is_point()) return {where, a.slope * *right.low, a.offset * right};
      if (left.is_point()) return {where, b.slope * *left.low, b.offset * left};
      return {where, 0, left * right};
    case Kind::Divide: return {where, 0, left / right};
    case Kind::Remainder: return {where, 0, left % right};
    case Kind::Power: return {where, 0, power_range(left, right)};
    default: return {where, 0, left ^ right};
  }
}

template <class Visit>
void for_each_overlap(const Piecewise& a, const Piecewise& b, Visit visit) {
  for (const Piece& left : a) {
    for (const Piece& right : b) {
      if (const IntegerSet where = left.where & right.where; !where.empty()) visit(left, right, where);
    }
  }
}

}  // namespace

Range range_of(const Piecewise& term) {
  std::optional<Range> all;
  for (const Piece& piece : term) {
    const Range range = range_over(piece, piece.where);
    all = all ? hull(*all, range) : range;
  }
  return all.value_or(Range{});
}

Piecewise negated(Piecewise term) {
  for (Piece& piece : term) {
    piece.slope = -piece.slope;
    piece.offset = -piece.offset;
  }
  return term;
}

Piecewise combine(Kind operation, const Piecewise& a, const Piecewise& b) {
  if (operation == Kind::Max) return negated(combine(Kind::Min, negated(a), negated(b)));
  Piecewise result;
  for_each_overlap(a, b, [&](const Piece& left, const Piece& right, const IntegerSet& where) {
    if (operation == Kind::Min) {
      add_minimum(result, left, right, where);
    } else {
      result.push_back(combine_pieces(operation, left, right, where));
    }
  });
  if (result.size() <= most_pieces) return result;
  Piece whole{{}, 0, range_of(result)};
  for (const Piece& piece : result) whole.where = whole.where | piece.where;
  return {whole};
}

Verdicts compare(Kind comparison, const Piecewise& a, const Piecewise& b) {
  Verdicts all;
  for_each_overlap(a, b, [&](const Piece& left, const Piece& right, const IntegerSet& where) {
    const Verdicts part = compare_pieces(comparison, left, right, where);
    all = {all.yes | part.yes, all.no | part.no};
  });
  return all;
}

}  // namespace gdlz
