// Arithmetic on tables of cases, and the choice between that and binary.
#include "quantity.hpp"

#include <algorithm>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/logic/arithmetic.hpp"

namespace gdlz::lowering {
namespace {

// Up to this many pairs of cases, a table takes fewer gates than an adder.
constexpr std::uint64_t few_pairs = 36;

bool suit_a_table(const Quantity& a, const Quantity& b) {
  return a.is_table() && b.is_table() && (a.size() * b.size() <= few_pairs || a.size() == 1 || b.size() == 1);
}

}  // namespace

bool is_moderate(const Integer& value) { return abs(value) < Word{1} << 60U; }

Word moderate(const Integer& value) {
  if (!is_moderate(value)) throw LimitReached("its numbers are too large");
  return value.word();
}

Quantity Calculator::table(const std::map<Word, Signals>& reasons) {
  Quantity::Cases cases;
  for (const auto& [value, signals] : reasons) {
    if (const Signal holds = gates_.any_of(signals); holds != never) cases.push_back({value, holds});
  }
  if (cases.size() < 2) return Quantity::constant(cases.empty() ? 0 : cases[0].value);
  const Word low = cases.front().value;
  const Word high = cases.back().value;
  return {low, high, std::move(cases), {}};
}

Quantity::Cases Calculator::cases_within(const Quantity& quantity, Word low, Word high) {
  Quantity::Cases cases;
  for (const Quantity::Case& one : quantity.cases) {
    if (low <= one.value && one.value <= high) cases.push_back(one);
  }
  if (quantity.is_table()) return cases;
  for (Word value = std::max(low, quantity.low); value <= std::min(high, quantity.high); ++value) {
    const Signal holds = equal(quantity, Quantity::constant(value));
    if (holds != never) cases.push_back({value, holds});
  }
  return cases;
}

// Built as a chain from the top, so that all bounds share their gates.
Signal Calculator::exceeds(const Quantity& table, Word bound) {
  if (bound < table.low) return always;
  Signal above = never;
  for (auto one = table.cases.rbegin(); one->value > bound; ++one) above = gates_.either(above, one->holds);
  return above;
}

Signal Calculator::less(const Quantity& a, const Quantity& b) {
  if (a.high < b.low || b.high <= a.low) return a.high < b.low ? always : never;
  if (!suit_a_table(a, b)) return binary_less(a, b);
  const bool by_a = a.size() <= b.size();
  Signals ways;
  for (const auto& [value, holds] : (by_a ? a : b).cases)
    ways.push_back(gates_.both(holds, by_a ? exceeds(b, value) : inverse(exceeds(a, value - 1))));
  return gates_.any_of(std::move(ways));
}

Signal Calculator::equal(const Quantity& a, const Quantity& b) {
  if (a.high < b.low || b.high < a.low) return never;
  if (!a.is_table() || !b.is_table()) return binary_equal(a, b);
  if (a.size() > b.size()) return equal(b, a);
  Signals ways;
  for (const auto& [value, holds] : a.cases) {
    const auto same = std::ranges::lower_bound(b.cases, value, {}, &Quantity::Case::value);
    if (same != b.cases.end() && same->value == value) ways.push_back(gates_.both(holds, same->holds));
  }
  return gates_.any_of(std::move(ways));
}

Signal Calculator::outside(const Quantity& quantity, Word low, Word high) {
  const Signal below = less(quantity, Quantity::constant(low));
  return gates_.either(below, less(Quantity::constant(high), quantity));
}

Quantity Calculator::select(Options options) {
  std::erase_if(options, [](const auto& option) { return option.first == never; });
  if (options.size() < 2) return options.empty() ? Quantity::constant(0) : std::move(options[0].second);
  if (!std::ranges::all_of(options, [](const auto& option) { return option.second.is_table(); }))
    return binary_select(options);
  std::map<Word, Signals> reasons;
  for (const auto& [chosen, quantity] : options) {
    for (const auto& [value, holds] : quantity.cases) reasons[value].push_back(gates_.both(chosen, holds));
  }
  return table(reasons);
}

Quantity Calculator::sum(const std::vector<Quantity>& terms) {
  constexpr int few_values = 6;
  Integer low;
  Integer high;
  for (const Quantity& term : terms) {
    low += term.low;
    high += term.high;
  }
  if (terms.size() > 2 && high - low > few_values) {
    Sum all;
    for (const Quantity& term : terms) add(all, term, 1);
    return total(all, low, high);
  }
  moderate(std::max(abs(low), abs(high)));
  Quantity result = Quantity::constant(0);
  for (const Quantity& term : terms) {
    Term added = apply(Kind::Add, result, term);
    if (added.fault != never) throw LimitReached("its numbers are too large");
    result = std::move(added.value);
  }
  return result;
}

Term Calculator::by_cases(Kind operation, const Quantity& a, const Quantity& b) {
  gates_.spend(a.size());
  gates_.spend(b.size());
  gates_.spend(a.size() * b.size());
  std::map<Word, Signals> reasons;
  Signals faults;
  const Quantity::Cases rights = cases_of(b);
  for (const Quantity::Case& left : cases_of(a)) {
    for (const Quantity::Case& right : rights) {
      constexpr Word greatest_exponent = 64;
      const bool is_huge = operation == Kind::Power && right.value > greatest_exponent;
      const auto value = is_huge ? std::nullopt : calculate(operation, left.value, right.value);
      (value && is_moderate(*value) ? reasons[value->word()] : faults)
          .push_back(gates_.both(left.holds, right.holds));
    }
  }
  return {table(reasons), gates_.any_of(std::move(faults))};
}

Term Calculator::apply(Kind operation, const Quantity& a, const Quantity& b) {
  if (suit_a_table(a, b)) return by_cases(operation, a, b);
  switch (operation) {
    case Kind::Add: {
      Sum both;
      add(both, a, 1);
      add(both, b, 1);
      return {total(both, a.low + b.low, a.high + b.high)};
    }
    case Kind::Subtract: return {total(difference(a, b), a.low - b.high, a.high - b.low)};
    case Kind::Multiply: return {product(a, b)};
    case Kind::Xor: return {exclusive_or(a, b)};
    case Kind::Min: return {choose(less(a, b), a, b)};
    case Kind::Max: return {choose(less(a, b), b, a)};
    default: break;
  }
  if (operation == Kind::Power || b.low != b.high || b.low <= 0) return by_cases(operation, a, b);
  auto [quotient, remainder] = quotient_and_remainder(a, b.low);
  return {std::move(operation == Kind::Divide ? quotient : remainder)};
}

}  // namespace gdlz::lowering
