#include "gdlz/kernel/base/integer_set.hpp"

#include <algorithm>

namespace gdlz {
namespace {

using End = std::optional<Integer>;

template <class Operation>
End when_both(const End& a, const End& b, Operation operation) {
  return a && b ? End(operation(*a, *b)) : std::nullopt;
}

Integer smaller(const Integer& a, const Integer& b) { return std::min(a, b); }
Integer larger(const Integer& a, const Integer& b) { return std::max(a, b); }
Integer magnitude(const Range& range) { return std::max(abs(*range.low), abs(*range.high)); }

Range scaled(const Range& range, const Integer& factor) {
  if (factor.sign() == 0) return Range::point(0);
  if (factor.sign() < 0) return -scaled(range, -factor);
  return {when_both(range.low, factor, std::multiplies()), when_both(range.high, factor, std::multiplies())};
}

}  // namespace

std::optional<Interval> Interval::parse(std::string_view text) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) return {};
  const std::optional<Integer> low = Integer::parse(text.substr(0, dots));
  const std::optional<Integer> high = Integer::parse(text.substr(dots + 2));
  return low && high && *low <= *high ? std::optional(Interval{*low, *high}) : std::nullopt;
}

Range operator+(const Range& a, const Range& b) {
  return {when_both(a.low, b.low, std::plus()), when_both(a.high, b.high, std::plus())};
}

Range operator-(const Range& a) {
  return {when_both(0, a.high, std::minus()), when_both(0, a.low, std::minus())};
}

Range operator*(const Range& a, const Range& b) {
  if (b.finite()) return hull(scaled(a, *b.low), scaled(a, *b.high));
  if (a.finite()) return b * a;
  // Both ranges are unbounded, so the product has a bound only if neither range crosses 0.
  if (a.high && *a.high <= 0) return -(-a * b);
  if (b.high && *b.high <= 0) return -(a * -b);
  return a.low && b.low && *a.low >= 0 && *b.low >= 0 ? Range{*a.low * *b.low, {}} : Range{};
}

Range operator/(const Range& a, const Range& b) {
  if (b.high && *b.high < 0) return -a / -b;
  if (b.low && *b.low > 0) {
    // The quotient moves towards 0 as the divisor grows, and rounds down to -1 from below.
    const auto by_greatest = [&](const Integer& end) {
      return b.high ? end / *b.high : Integer(end < 0 ? -1 : 0);
    };
    Range quotient;
    if (a.low) quotient.low = std::min(*a.low / *b.low, by_greatest(*a.low));
    if (a.high) quotient.high = std::max(*a.high / *b.low, by_greatest(*a.high));
    return quotient;
  }
  return a.finite() ? Range{-magnitude(a), magnitude(a)} : Range{};
}

Range operator%(const Range& /*a*/, const Range& b) {
  // The remainder lies between 0 and the divisor, and is never the divisor.
  return hull(Range::point(0), {when_both(b.low, 1, std::plus()), when_both(b.high, 1, std::minus())});
}

Range operator^(const Range& a, const Range& b) {
  if (!a.finite() || !b.finite()) return {};
  const Integer beyond = power(2, std::max(magnitude(a), magnitude(b)).bits());
  return {a.low->sign() >= 0 && b.low->sign() >= 0 ? Integer() : -beyond, beyond - 1};
}

Range minimum(const Range& a, const Range& b) {
  const End either_high = a.high ? a.high : b.high;
  return {when_both(a.low, b.low, smaller), a.high && b.high ? smaller(*a.high, *b.high) : either_high};
}

Range hull(const Range& a, const Range& b) {
  return {when_both(a.low, b.low, smaller), when_both(a.high, b.high, larger)};
}

IntegerSet::IntegerSet(const Range& range) : starts_inside_(!range.low) {
  if (range.finite() && *range.high < *range.low) return;
  if (range.low) cuts_.push_back(*range.low);
  if (range.high) cuts_.push_back(*range.high + 1);
}

bool IntegerSet::contains(const Integer& value) const {
  const auto flips = std::upper_bound(cuts_.begin(), cuts_.end(), value) - cuts_.begin();
  return starts_inside_ != (flips % 2 == 1);
}

Range IntegerSet::hull() const {
  if (empty()) return {1, 0};
  const bool ends_inside = starts_inside_ != (cuts_.size() % 2 == 1);
  return {starts_inside_ ? End() : cuts_.front(), ends_inside ? End() : cuts_.back() - 1};
}

Integer IntegerSet::size() const {
  Integer total;
  for (std::size_t i = 0; i + 1 < cuts_.size(); i += 2) total += cuts_[i + 1] - cuts_[i];
  return total;
}

std::vector<Interval> IntegerSet::intervals() const {
  std::vector<Interval> result;
  for (std::size_t i = 0; i + 1 < cuts_.size(); i += 2) result.push_back({cuts_[i], cuts_[i + 1] - 1});
  return result;
}

std::vector<Integer> IntegerSet::members() const {
  std::vector<Integer> result;
  for (const Interval& interval : intervals()) {
    for (Integer value = interval.low; value <= interval.high; ++value) result.push_back(value);
  }
  return result;
}

template <class Keep>
IntegerSet IntegerSet::combine(const IntegerSet& a, const IntegerSet& b, Keep keep) {
  bool in_a = a.starts_inside_;
  bool in_b = b.starts_inside_;
  IntegerSet result;
  bool inside = keep(in_a, in_b);
  result.starts_inside_ = inside;
  auto i = a.cuts_.begin();
  auto j = b.cuts_.begin();
  while (i != a.cuts_.end() || j != b.cuts_.end()) {
    const Integer& cut = j == b.cuts_.end() || (i != a.cuts_.end() && *i < *j) ? *i : *j;
    if (i != a.cuts_.end() && *i == cut) {
      in_a = !in_a;
      ++i;
    }
    if (j != b.cuts_.end() && *j == cut) {
      in_b = !in_b;
      ++j;
    }
    if (keep(in_a, in_b) != inside) {
      inside = !inside;
      result.cuts_.push_back(cut);
    }
  }
  return result;
}

IntegerSet operator&(const IntegerSet& a, const IntegerSet& b) {
  return IntegerSet::combine(a, b, std::logical_and());
}

IntegerSet operator|(const IntegerSet& a, const IntegerSet& b) {
  return IntegerSet::combine(a, b, std::logical_or());
}

IntegerSet operator-(const IntegerSet& a, const IntegerSet& b) {
  return IntegerSet::combine(a, b, [](bool in_a, bool in_b) { return in_a && !in_b; });
}

}  // namespace gdlz
