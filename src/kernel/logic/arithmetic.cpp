#include "gdlz/kernel/logic/arithmetic.hpp"

#include <algorithm>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {
namespace {

// factor * unknown + the sum of the weighted terms
struct Linear {
  Integer factor;
  std::vector<std::pair<Integer, Expr>> terms;

  bool add(Expr term, const Integer& weight, Expr unknown) {
    if (term == unknown) {
      factor += weight;
      return true;
    }
    if (!contains(term, unknown)) {
      terms.emplace_back(weight, term);
      return true;
    }
    const auto& parts = term->operands;
    switch (term->kind) {
      case Kind::Add:
        return std::ranges::all_of(parts, [&](Expr part) { return add(part, weight, unknown); });
      case Kind::Subtract: return add(parts[0], weight, unknown) && add(parts[1], -weight, unknown);
      case Kind::Negate: return add(parts[0], -weight, unknown);
      case Kind::Multiply:
        if (parts[0]->is_constant()) return add(parts[1], weight * parts[0]->value, unknown);
        return parts[1]->is_constant() && add(parts[0], weight * parts[1]->value, unknown);
      default: return false;
    }
  }

  Expr rest(Formulas& formulas, Integer constant) const {
    Expr sum = nullptr;
    for (const auto& [weight, term] : terms) {
      if (term->is_constant()) {
        constant += weight * term->value;
        continue;
      }
      Expr scaled =
          abs(weight) == 1 ? term : formulas.make(Kind::Multiply, {formulas.number(abs(weight)), term});
      if (sum == nullptr) {
        sum = weight.sign() < 0 ? formulas.make(Kind::Negate, {scaled}) : scaled;
      } else {
        sum = formulas.make(weight.sign() < 0 ? Kind::Subtract : Kind::Add, {sum, scaled});
      }
    }
    if (sum == nullptr) return formulas.number(constant);
    return constant == 0 ? sum : formulas.make(Kind::Add, {sum, formulas.number(constant)});
  }
};

std::optional<Integer> checked_power(const Integer& base, const Integer& exponent) {
  if (exponent < 0) return {};
  if (abs(base) <= 1) return exponent == 0 ? 1 : (exponent % 2 == 0 ? abs(base) : base);
  if (exponent * (base.bits() - 1) > limits::integer_bits) return {};
  return power(base, exponent.to_size());
}

}  // namespace

std::optional<Integer> calculate(Kind operation, const Integer& a, const Integer& b) {
  switch (operation) {
    case Kind::Add: return a + b;
    case Kind::Subtract: return a - b;
    case Kind::Multiply:
      if (!(a.is_word() && b.is_word()) && a.bits() + b.bits() > limits::integer_bits) return {};
      return a * b;
    case Kind::Divide: return b == 0 ? std::nullopt : std::optional(a / b);
    case Kind::Remainder: return b == 0 ? std::nullopt : std::optional(a % b);
    case Kind::Power: return checked_power(a, b);
    case Kind::Min: return std::min(a, b);
    case Kind::Max: return std::max(a, b);
    default: return a ^ b;
  }
}

bool compare(Kind comparison, const Integer& a, const Integer& b) {
  switch (comparison) {
    case Kind::Less: return a < b;
    case Kind::LessEqual: return a <= b;
    case Kind::Equal: return a == b;
    case Kind::NotEqual: return a != b;
    case Kind::GreaterEqual: return a >= b;
    default: return a > b;
  }
}

Kind opposite(Kind comparison) {
  switch (comparison) {
    case Kind::Less: return Kind::GreaterEqual;
    case Kind::LessEqual: return Kind::Greater;
    case Kind::Equal: return Kind::NotEqual;
    case Kind::NotEqual: return Kind::Equal;
    case Kind::GreaterEqual: return Kind::Less;
    default: return Kind::LessEqual;
  }
}

Kind mirrored(Kind comparison) {
  switch (comparison) {
    case Kind::Less: return Kind::Greater;
    case Kind::LessEqual: return Kind::GreaterEqual;
    case Kind::GreaterEqual: return Kind::LessEqual;
    case Kind::Greater: return Kind::Less;
    default: return comparison;
  }
}

bool contains(Expr whole, Expr part) {
  if (part->is(Kind::Index)) return whole->mentions(part);
  if ((whole->used & part->used) != part->used) return false;
  return whole == part ||
         std::ranges::any_of(whole->operands, [&](Expr operand) { return contains(operand, part); });
}

bool is_linear(Expr term, Expr unknown) { return Linear().add(term, 1, unknown); }

std::optional<Isolated> isolate(Formulas& formulas, Expr comparison, Expr unknown) {
  if (!comparison->is_comparison() || comparison->is(Kind::NotEqual) || comparison->has(uses::prime))
    return {};
  Expr left = (*comparison)[0];
  Expr right = (*comparison)[1];
  if (comparison->is(Kind::Equal) && (left == unknown || right == unknown)) {
    // Names have no arithmetic, so this case must not go through it.
    Expr other = left == unknown ? right : left;
    if (!contains(other, unknown)) return Isolated{Kind::Equal, other, true};
  }
  // right - left = factor * unknown + rest
  Linear linear;
  if (!linear.add(right, 1, unknown) || !linear.add(left, -1, unknown) || linear.factor == 0) return {};
  Kind relation = comparison->kind;
  if (linear.factor.sign() > 0) {
    relation = mirrored(relation);
    for (auto& term : linear.terms) term.first = -term.first;
  }
  // factor * unknown `relation` rest, with a positive factor
  const Integer factor = abs(linear.factor);
  Integer shift;
  if (relation == Kind::Less) shift = -1;
  if (relation == Kind::GreaterEqual) shift = factor - 1;
  if (relation == Kind::Greater) shift = factor;
  Expr bound = linear.rest(formulas, shift);
  if (factor != 1) bound = formulas.make(Kind::Divide, {bound, formulas.number(factor)});
  if (relation == Kind::Equal) return Isolated{relation, bound, factor == 1};
  return Isolated{relation < Kind::Equal ? Kind::LessEqual : Kind::GreaterEqual, bound, true};
}

std::optional<IntegerSet> constant_values(Expr domain) {
  if (!std::ranges::all_of(domain->operands, &Node::is_constant)) return {};
  if (domain->is(Kind::Between)) return IntegerSet({(*domain)[0]->value, (*domain)[1]->value});
  IntegerSet values;
  for (Expr member : domain->operands) values = values | IntegerSet(Range::point(member->value));
  return values;
}

}  // namespace gdlz
