#pragma once

#include <boost/container/small_vector.hpp>
#include <optional>
#include <vector>

#include "gdlz/kernel/base/integer.hpp"

namespace gdlz {

// The integers from `low` to `high`, both included.
struct Interval {
  Integer low;
  Integer high;

  // LOW..HIGH, which is not empty.
  static std::optional<Interval> parse(std::string_view text);

  Integer size() const { return high < low ? Integer() : high - low + 1; }
  bool contains(const Integer& value) const { return low <= value && value <= high; }
  std::string str() const { return low.str() + ".." + high.str(); }
  friend auto operator<=>(const Interval&, const Interval&) = default;
};

// What is known of a value: an interval whose ends may be missing.
struct Range {
  std::optional<Integer> low;
  std::optional<Integer> high;

  static Range point(const Integer& value) { return {value, value}; }
  static Range of(const Interval& interval) { return {interval.low, interval.high}; }
  bool finite() const { return low && high; }
  bool is_point() const { return finite() && *low == *high; }
};

Range operator+(const Range& a, const Range& b);
Range operator-(const Range& a);
Range operator*(const Range& a, const Range& b);
Range operator/(const Range& a, const Range& b);
Range operator%(const Range& a, const Range& b);
Range operator^(const Range& a, const Range& b);
Range minimum(const Range& a, const Range& b);
Range hull(const Range& a, const Range& b);

// A union of intervals, finite or not.
class IntegerSet {
 public:
  IntegerSet() = default;
  explicit IntegerSet(const Range& range);
  static IntegerSet all() { return IntegerSet(Range{}); }

  bool empty() const { return !starts_inside_ && cuts_.empty(); }
  bool finite() const { return !starts_inside_ && cuts_.size() % 2 == 0; }
  bool contains(const Integer& value) const;
  Range hull() const;

  // These three are for finite sets.
  Integer size() const;
  std::vector<Interval> intervals() const;
  std::vector<Integer> members() const;

  friend IntegerSet operator&(const IntegerSet& a, const IntegerSet& b);
  friend IntegerSet operator|(const IntegerSet& a, const IntegerSet& b);
  friend IntegerSet operator-(const IntegerSet& a, const IntegerSet& b);
  friend bool operator==(const IntegerSet&, const IntegerSet&) = default;

 private:
  template <class Keep>
  static IntegerSet combine(const IntegerSet& a, const IntegerSet& b, Keep keep);

  // Coming up from minus infinity, membership flips at each cut.
  bool starts_inside_ = false;
  boost::container::small_vector<Integer, 2> cuts_;
};

}  // namespace gdlz
