#pragma once

#include <boost/dynamic_bitset.hpp>
#include <optional>
#include <unordered_map>

#include "gdlz/kernel/circuit/network.hpp"

namespace gdlz::lowering {

using circuit::inverse;
using circuit::Network;
using circuit::Signal;
using circuit::Signals;

inline constexpr Signal never = circuit::low;
inline constexpr Signal always = circuit::high;

// Makes gates, knowing that some inputs form selectors: a unary variable has exactly one of its values, and
// an agent makes exactly one choice. Tests of one selector are kept as sets of its values, and joined as
// sets.
class Gates {
 public:
  using Values = boost::dynamic_bitset<>;

  // Throws LimitReached once more than `work` wires and steps have been spent.
  Gates(std::size_t inputs, std::uint64_t work) : network_(inputs), work_(work) {}

  Network& network() { return network_; }
  std::uint64_t& work() { return work_; }
  void spend(std::uint64_t work);

  // A unary selector has one value more than it has inputs. Returns the selector's number.
  std::size_t add_selector(Signals inputs, bool is_unary);
  Signal has_value(std::size_t selector, std::size_t value);
  Signal has_value_in(std::size_t selector, const Values& values);

  Signal all_of(Signals signals);
  Signal any_of(Signals signals);
  Signal both(Signal a, Signal b) { return all_of({a, b}); }
  Signal either(Signal a, Signal b) { return any_of({a, b}); }
  Signal differ(Signal a, Signal b) { return either(both(a, inverse(b)), both(inverse(a), b)); }

  // Gates made from now on need only be right where the signal holds.
  void assume(Signal signal);
  // Agrees with any_of(terms) where `given` holds, and is often simpler.
  Signal any_given(const Signals& terms, Signal given);
  // True only if the two never hold together.
  bool exclude_each_other(Signal a, Signal b);

 private:
  struct Selector {
    Signals inputs;
    bool is_unary;

    std::size_t size() const { return inputs.size() + (is_unary ? 1 : 0); }
  };
  struct Test {
    std::size_t selector;
    Values values;
  };

  std::optional<Test> test_of(Signal signal) const;
  Signal unary_test(const Signals& exceeds, const Values& values);
  Signal simplest_between(std::size_t selector, const Values& least, const Values& most);
  Signals conjuncts(Signal signal) const;

  Network network_;
  std::uint64_t work_;
  std::vector<Selector> selectors_;
  std::unordered_map<std::uint32_t, Test> tests_;      // by node
  std::unordered_map<std::uint32_t, Signal> assumed_;  // by node, its constant value
};

}  // namespace gdlz::lowering
