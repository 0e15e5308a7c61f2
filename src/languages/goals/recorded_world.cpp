#include "recorded_world.hpp"

#include <cmath>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "placing.hpp"

namespace gdlz::goals {
namespace {

// Measured values are equal within the tolerance of the DSL's reference scorer.
bool is_satisfied(Kind sign, const Value& a, const Value& b) {
  if (a.is == Value::Is::Symbol || b.is == Value::Is::Symbol) {
    if (sign != Kind::Equal) throw Error("only numbers are ordered");
    return a.is == b.is && a.symbol == b.symbol;
  }
  const bool is_exact = a.is == Value::Is::Exact && b.is == Value::Is::Exact;
  if (sign == Kind::Equal && !is_exact) return std::abs(a.real - b.real) <= 1e-8 + 1e-5 * std::abs(a.real);
  const std::partial_ordering order =
      is_exact ? std::partial_ordering(a.exact <=> b.exact) : a.real <=> b.real;
  return compare(sign, static_cast<int>(order > 0) - static_cast<int>(order < 0), 0);
}

}  // namespace

Expr RecordedWorld::apply(const Origin& name, std::span<const Operand> operands, bool is_function) {
  Exprs arguments;
  std::ranges::transform(operands, std::back_inserter(arguments), &Operand::term);
  return formulas_.make(is_function ? Kind::Reading : Kind::Label, arguments, intern(name.name), &name);
}

Expr RecordedWorld::side_of(const Operand& object, const Operand& which, const Origin& origin) {
  return formulas_.make(Kind::Reading, {object.term, which.term}, 0, &origin);
}

Object RecordedWorld::side(Object /*object*/, Object /*which*/) {
  throw Error("only the objects of a recorded room have sides");
}

// The only Reading that stands for an object is a side.
Objects RecordedWorld::arguments_of(Expr node, const Bindings& bindings) {
  Objects all;
  for (Expr operand : node->operands) {
    const Objects of_side = operand->is(Kind::Reading) ? arguments_of(operand, bindings) : Objects();
    all.push_back(of_side.empty() ? static_cast<Object>(bindings[operand]->value.word())
                                  : side(of_side[0], of_side[1]));
  }
  return all;
}

Truths RecordedWorld::read(Expr atom, const Bindings& bindings, Window window) {
  if (atom->is_comparison()) return placed(atom->place(), [&] { return compared(atom, bindings, window); });
  return placed(atom->place(), [&] { return predicate(atom->symbol, arguments_of(atom, bindings), window); });
}

Series RecordedWorld::series_of(Expr term, const Bindings& bindings, Window window) {
  if (term->is(Kind::Reading)) return function(term->symbol, arguments_of(term, bindings), window);
  if (term->is(Kind::Number)) return {{0, Value::of(term->value)}};
  return {{0, {Value::Is::Symbol, 0, {}, static_cast<Object>(bindings[term]->value.word())}}};
}

Truths RecordedWorld::compared(Expr comparison, const Bindings& bindings, Window window) {
  std::array<Series, 2> sides;
  // `2 * d < 5` is read as `d < 5/2`, which rounds once and not twice.
  for (const std::size_t side : {0U, 1U}) {
    Expr term = (*comparison)[side];
    Expr other = (*comparison)[1 - side];
    sides.at(side) = other->is(Kind::Multiply)
                         ? Series{{0, Value::of(Rational(term->value, (*other)[0]->value))}}
                         : series_of(term->is(Kind::Multiply) ? term->last() : term, bindings, window);
  }
  Truths result{Column(window.size), Column(window.size)};
  std::array<std::size_t, 2> at{};
  const auto end_of = [&](std::size_t side) {
    return at[side] + 1 < sides[side].size() ? sides[side][at[side] + 1].first : window.size;
  };
  for (std::size_t from = 0, to = 0; from < window.size; from = to) {
    to = std::min(end_of(0), end_of(1));
    const Value& a = sides[0][at[0]].second;
    const Value& b = sides[1][at[1]].second;
    if (a.is != Value::Is::Unknown && b.is != Value::Is::Unknown) {
      result.known.set(from, to - from, true);
      result.holds.set(from, to - from, is_satisfied(comparison->kind, a, b));
    }
    for (const std::size_t side : {0U, 1U}) at[side] += end_of(side) == to ? 1U : 0U;
  }
  return result;
}

std::optional<Rational> RecordedWorld::measure(Expr term, const Bindings& bindings, std::size_t state) {
  // An If chooses the number that a variable stands for.
  if (term->is(Kind::If))
    return measure((*term)[bindings[(*(*term)[0])[0]] == (*term)[0]->last() ? 1 : 2], bindings, state);
  const Value value = placed(term->place(), [&] { return series_of(term, bindings, {state, 1})[0].second; });
  if (value.is == Value::Is::Symbol)
    throw Error(term->place(), "this is measured, but its value is no number");
  if (value.is == Value::Is::Unknown) return {};
  return value.is == Value::Is::Measured ? Rational::of(value.real) : value.exact;
}

}  // namespace gdlz::goals
