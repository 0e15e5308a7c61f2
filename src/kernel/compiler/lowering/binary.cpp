// The calculator's arithmetic in binary. Most of it is one adder of weighted bits.
#include <algorithm>
#include <bit>
#include <deque>

#include "quantity.hpp"

namespace gdlz::lowering {
namespace {

std::uint64_t wrapped(Word value) { return static_cast<std::uint64_t>(value); }
std::size_t width_of(Word low, Word high) { return std::bit_width(wrapped(high - low)); }
bool has_digit(std::uint64_t number, std::size_t digit) { return (number >> digit & 1U) != 0; }

Quantity in_binary(Word low, Word high, Signals digits) {
  return low == high ? Quantity::constant(low) : Quantity{low, high, {}, std::move(digits)};
}

}  // namespace

Signals Calculator::digits_of(const Quantity& quantity) {
  return digits_from(quantity, quantity.low, width_of(quantity.low, quantity.high));
}

Signals Calculator::digits_from(const Quantity& quantity, Word base, std::size_t width) {
  if (!quantity.is_table() && base != quantity.low) {
    Sum sum;
    add(sum, quantity, 1);
    return add_up(sum, base, width);
  }
  Signals digits = quantity.digits;
  digits.resize(width, never);
  for (std::size_t digit = 0; digit < width && quantity.is_table(); ++digit) {
    Signals ways;
    for (const auto& [value, holds] : quantity.cases) {
      if (has_digit(wrapped(value - base), digit)) ways.push_back(holds);
    }
    digits[digit] = gates_.any_of(std::move(ways));
  }
  return digits;
}

void Calculator::add(Sum& sum, const Quantity& quantity, Word factor) {
  sum.constant += wrapped(quantity.low) * wrapped(factor);
  std::uint64_t weight = wrapped(factor);
  for (const Signal digit : digits_of(quantity))
    sum.parts.emplace_back(digit, std::exchange(weight, 2 * weight));
}

// Full adders reduce each column to one digit, and carry into the next.
Signals Calculator::add_up(const Sum& sum, Word base, std::size_t width) {
  std::vector<std::deque<Signal>> columns(width + 1);
  const auto enter = [&](Signal signal, std::uint64_t weight) {
    for (std::size_t digit = 0; digit < width && signal != never; ++digit) {
      if (has_digit(weight, digit)) columns[digit].push_back(signal);
    }
  };
  std::uint64_t constant = sum.constant - wrapped(base);
  for (const auto& [signal, weight] : sum.parts) {
    // -w * x = -w + w * !x
    const bool is_negative = static_cast<Word>(weight) < 0;
    constant += is_negative ? weight : 0;
    enter(is_negative ? inverse(signal) : signal, is_negative ? -weight : weight);
  }
  enter(always, constant);
  Signals digits;
  for (std::size_t digit = 0; digit < width; ++digit) {
    std::deque<Signal>& column = columns[digit];
    const auto take = [&column] {
      const Signal first = column.empty() ? never : column.front();
      if (!column.empty()) column.pop_front();
      return first;
    };
    while (column.size() > 1) {
      const Signal a = take();
      const Signal b = take();
      const Signal c = take();
      const Signal odd = gates_.differ(a, b);
      column.push_back(gates_.differ(odd, c));
      const Signal carry = gates_.either(gates_.both(a, b), gates_.both(odd, c));
      if (carry != never) columns[digit + 1].push_back(carry);
    }
    digits.push_back(take());
  }
  return digits;
}

Quantity Calculator::total(const Sum& sum, const Integer& low, const Integer& high) {
  const Word least = moderate(low);
  const Word most = moderate(high);
  return in_binary(least, most, add_up(sum, least, width_of(least, most)));
}

Calculator::Sum Calculator::difference(const Quantity& a, const Quantity& b) {
  Sum sum;
  add(sum, a, 1);
  add(sum, b, -1);
  return sum;
}

// With a power of two added that is larger than any difference, the top digit is the sign.
Signal Calculator::binary_less(const Quantity& a, const Quantity& b) {
  const std::size_t width = width_of(0, std::max(a.high - b.low, b.high - a.low));
  return inverse(add_up(difference(a, b), -(Word{1} << width), width + 1).back());
}

Signal Calculator::binary_equal(const Quantity& a, const Quantity& b) {
  const Word base = a.is_table() ? b.low : a.low;
  const std::size_t width = width_of(std::min(a.low, b.low), std::max(a.high, b.high));
  Signals agree = digits_from(a, base, width);
  const Signals others = digits_from(b, base, width);
  for (std::size_t digit = 0; digit < width; ++digit)
    agree[digit] = inverse(gates_.differ(agree[digit], others[digit]));
  return gates_.all_of(std::move(agree));
}

Quantity Calculator::binary_select(const Options& options) {
  Word low = options[0].second.low;
  Word high = low;
  for (const auto& option : options) {
    low = std::min(low, option.second.low);
    high = std::max(high, option.second.high);
  }
  std::vector<Signals> ways(width_of(low, high));
  for (const auto& [chosen, quantity] : options) {
    const Signals digits = digits_from(quantity, low, ways.size());
    for (std::size_t digit = 0; digit < ways.size(); ++digit)
      ways[digit].push_back(gates_.both(chosen, digits[digit]));
  }
  Signals digits;
  for (Signals& some : ways) digits.push_back(gates_.any_of(std::move(some)));
  return in_binary(low, high, std::move(digits));
}

Quantity Calculator::product(const Quantity& a, const Quantity& b) {
  Sum sum;
  add(sum, a, b.low);
  const Signals left = digits_of(a);
  const Signals right = digits_of(b);
  for (std::size_t j = 0; j < right.size(); ++j) {
    sum.parts.emplace_back(right[j], wrapped(a.low) << j);
    for (std::size_t i = 0; i < left.size(); ++i)
      sum.parts.emplace_back(gates_.both(left[i], right[j]), std::uint64_t{1} << i << j);
  }
  const Range range = Range{a.low, a.high} * Range{b.low, b.high};
  return total(sum, range.low.value(), range.high.value());
}

// Signed values are offset by a power of two, which turns their sign digit over.
Quantity Calculator::exclusive_or(const Quantity& a, const Quantity& b) {
  const bool is_signed = a.low < 0 || b.low < 0;
  const std::size_t width = width_of(0, std::max({a.high, b.high, -a.low, -b.low}));
  const Word base = is_signed ? moderate(-(Word{1} << width)) : 0;
  Signals digits = digits_from(a, base, width + (is_signed ? 1 : 0));
  const Signals others = digits_from(b, base, digits.size());
  for (std::size_t digit = 0; digit < digits.size(); ++digit)
    digits[digit] = gates_.differ(digits[digit], others[digit]);
  if (is_signed) digits.back() = inverse(digits.back());
  return in_binary(base, (Word{1} << width) - 1, std::move(digits));
}

// Long division, of what lies above the greatest multiple of the divisor that is no more than any dividend.
std::pair<Quantity, Quantity> Calculator::quotient_and_remainder(const Quantity& dividend, Word divisor) {
  const Word least = (Integer(dividend.low) / divisor).word();
  const Word most = (Integer(dividend.high) / divisor).word();
  const Word base = least * divisor;
  const Word span = moderate(dividend.high - base);
  Quantity rest = in_binary(0, span, digits_from(dividend, base, width_of(0, span)));
  Signals quotient(width_of(least, most));
  for (std::size_t digit = quotient.size(); digit-- > 0;) {
    const Word step = divisor << digit;
    quotient[digit] = inverse(less(rest, Quantity::constant(step)));
    Sum reduced{0, {{quotient[digit], wrapped(-step)}}};
    add(reduced, rest, 1);
    rest = total(reduced, 0, step - 1);
  }
  return {in_binary(least, most, std::move(quotient)), std::move(rest)};
}

}  // namespace gdlz::lowering
