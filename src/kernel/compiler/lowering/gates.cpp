#include "gates.hpp"

#include <algorithm>
#include <map>

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz::lowering {

using circuit::is_negated;
using circuit::node_of;

void Gates::spend(std::uint64_t work) {
  if (work > work_) throw LimitReached("it would need too many gates");
  work_ -= work;
}

std::size_t Gates::add_selector(Signals inputs, bool is_unary) {
  const std::size_t number = selectors_.size();
  const Selector& selector = selectors_.emplace_back(Selector{std::move(inputs), is_unary});
  for (std::size_t i = 0; i < selector.inputs.size(); ++i) {
    Values values(selector.size());
    is_unary ? values.set(i + 1, selector.size() - i - 1, true) : values.set(i);
    tests_.emplace(node_of(selector.inputs[i]), Test{number, std::move(values)});
  }
  return number;
}

Signal Gates::has_value(std::size_t selector, std::size_t value) {
  return has_value_in(selector, Values(selectors_[selector].size()).set(value));
}

Signal Gates::has_value_in(std::size_t selector, const Values& values) {
  if (values.none() || values.all()) return values.none() ? never : always;
  const Signals& inputs = selectors_[selector].inputs;
  Signal signal = never;
  if (selectors_[selector].is_unary) {
    signal = values[0] && values[inputs.size()] ? inverse(unary_test(inputs, ~values))
                                                : unary_test(inputs, values);
  } else {
    const bool lists_others = 2 * values.count() > values.size();
    const Values listed = lists_others ? ~values : values;
    Signals members;
    for (std::size_t i = listed.find_first(); i != Values::npos; i = listed.find_next(i))
      members.push_back(inputs[i]);
    spend(members.size() + values.num_blocks() / 4);
    signal = network_.any_of(std::move(members)) ^ (lists_others ? 1U : 0U);
  }
  if (!tests_.contains(node_of(signal)))
    tests_.emplace(node_of(signal), Test{selector, is_negated(signal) ? ~values : values});
  return signal;
}

Signal Gates::unary_test(const Signals& exceeds, const Values& values) {
  Signals intervals;
  for (std::size_t first = values.find_first(); first != Values::npos;) {
    std::size_t last = first;
    while (last + 1 < values.size() && values[last + 1]) ++last;
    intervals.push_back(network_.all_of({first == 0 ? always : exceeds[first - 1],
                                         last == exceeds.size() ? always : inverse(exceeds[last])}));
    first = values.find_next(last);
  }
  return network_.any_of(std::move(intervals));
}

std::optional<Gates::Test> Gates::test_of(Signal signal) const {
  const auto found = tests_.find(node_of(signal));
  if (found == tests_.end()) return {};
  return Test{found->second.selector, is_negated(signal) ? ~found->second.values : found->second.values};
}

Signal Gates::all_of(Signals signals) {
  spend(signals.size());
  std::vector<std::pair<std::size_t, std::size_t>> tested;  // a selector, and a position in `signals`
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (const auto known = assumed_.find(node_of(signals[i])); known != assumed_.end())
      signals[i] = known->second ^ (signals[i] & 1U);
    if (signals[i] == never) return never;
    if (const auto test = tests_.find(node_of(signals[i])); test != tests_.end())
      tested.emplace_back(test->second.selector, i);
  }
  std::ranges::sort(tested);
  for (std::size_t first = 0, end = 1; end < tested.size(); first = end++) {
    const auto [selector, position] = tested[first];
    if (tested[end].first != selector) continue;
    Values values = test_of(signals[position]).value().values;
    for (; end < tested.size() && tested[end].first == selector; ++end)
      values &= test_of(std::exchange(signals[tested[end].second], always)).value().values;
    signals[position] = has_value_in(selector, values);
  }
  return network_.all_of(std::move(signals));
}

Signal Gates::any_of(Signals signals) {
  std::ranges::transform(signals, signals.begin(), inverse);
  return inverse(all_of(std::move(signals)));
}

void Gates::assume(Signal signal) {
  if (signal <= always || !assumed_.emplace(node_of(signal), is_negated(signal) ? never : always).second)
    return;
  if (is_negated(signal)) return;
  for (const Signal operand : network_.operands(node_of(signal))) assume(operand);
}

// The first few levels of an AND of ANDs. A test of a selector stays whole.
Signals Gates::conjuncts(Signal signal) const {
  constexpr std::size_t most_opened = 8;
  Signals found;
  Signals open{signal};
  for (std::size_t opened = 0; !open.empty();) {
    const Signal one = open.back();
    open.pop_back();
    const std::uint32_t node = node_of(one);
    if (is_negated(one) || !network_.is_gate(node) || tests_.contains(node) || ++opened > most_opened) {
      found.push_back(one);
    } else {
      std::ranges::copy(network_.operands(node), std::back_inserter(open));
    }
  }
  return found;
}

bool Gates::exclude_each_other(Signal a, Signal b) {
  const Signals theirs = conjuncts(b);
  return std::ranges::any_of(conjuncts(a), [&](Signal own) {
    spend(1);
    const std::optional<Test> test = test_of(own);
    return std::ranges::any_of(theirs, [&](Signal other) {
      if (other == inverse(own)) return true;
      const std::optional<Test> rival = test ? test_of(other) : std::nullopt;
      return rival && rival->selector == test->selector && !rival->values.intersects(test->values);
    });
  });
}

// A single input, if one tests for some set between the two.
Signal Gates::simplest_between(std::size_t selector, const Values& least, const Values& most) {
  if (least.none() || most.all()) return least.none() ? never : always;
  for (const Signal input : selectors_[selector].inputs) {
    for (const Signal literal : {input, inverse(input)}) {
      const Values values = test_of(literal).value().values;
      if (least.is_subset_of(values) && values.is_subset_of(most)) return literal;
    }
  }
  return has_value_in(selector, least);
}

Signal Gates::any_given(const Signals& terms, Signal given) {
  const std::optional<Test> care = test_of(given);
  Signals kept;
  std::map<Signal, Values> by_rest;  // for the terms that test the same selector as `given`
  for (const Signal term : terms) {
    Signals rest = conjuncts(term);
    if (std::ranges::count(rest, inverse(given)) > 0) continue;
    Values values = care ? care->values : Values();
    const std::size_t erased = std::erase_if(rest, [&](Signal part) {
      const std::optional<Test> test = care ? test_of(part) : std::nullopt;
      if (!test || test->selector != care->selector) return part == given;
      values &= test->values;
      return true;
    });
    const Signal others = erased > 0 ? all_of(std::move(rest)) : term;
    if (care) {
      by_rest.try_emplace(others, values).first->second |= values;
    } else {
      kept.push_back(others);
    }
  }
  if (!care) return any_of(std::move(kept));
  std::map<Signal, Signals> by_test;
  for (const auto& [others, values] : by_rest)
    by_test[simplest_between(care->selector, values, values | ~care->values)].push_back(others);
  for (const auto& [test, others] : by_test) kept.push_back(both(test, any_of(others)));
  return any_of(std::move(kept));
}

}  // namespace gdlz::lowering
