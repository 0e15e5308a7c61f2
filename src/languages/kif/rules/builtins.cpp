// Epilog calculates with JavaScript's numbers, so these are doubles too.
#include "builtins.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <map>
#include <numeric>

namespace gdlz::kif {
namespace {

using Numbers = std::vector<double>;
constexpr std::size_t any_number_of = SIZE_MAX;

std::optional<Numbers> numbers_of(const Terms& terms, const TermList& items) {
  Numbers numbers;
  for (const Term item : items) {
    const std::string& name = terms.name(item);
    const char* end = name.data() + name.size();
    if (terms.arity(item) > 0 || std::from_chars(name.data(), end, numbers.emplace_back()).ptr != end)
      return {};
  }
  return numbers;
}

std::optional<TermList> items_of(const Terms& terms, Term list) {
  TermList items;
  for (; terms.is_cons(list); list = terms.argument(list, 1)) items.push_back(terms.argument(list, 0));
  return terms.is_nil(list) ? std::optional(items) : std::nullopt;
}

TermList calculated(Terms& terms, const TermList& operands,
                    const std::function<double(const Numbers&)>& function) {
  const std::optional<Numbers> numbers = numbers_of(terms, operands);
  const double result = numbers ? function(*numbers) : NAN;
  return std::isfinite(result) ? TermList{number_term(terms, result)} : TermList();
}

std::function<double(const Numbers&)> from_the_left(double (*operation)(double, double)) {
  return [operation](const Numbers& all) {
    return all.empty() ? NAN : std::accumulate(all.begin() + 1, all.end(), all[0], operation);
  };
}

Builtin on_numbers(std::size_t least, std::size_t most,
                   const std::function<double(const Numbers&)>& function) {
  return {least, most, false,
          [function](Terms& terms, const TermList& inputs) { return calculated(terms, inputs, function); }};
}

Builtin folding(double (*operation)(double, double)) {
  return on_numbers(1, any_number_of, from_the_left(operation));
}

Builtin unary(double (*function)(double)) {
  return on_numbers(1, 1, [function](const Numbers& numbers) { return function(numbers[0]); });
}

Builtin number_test(bool (*holds)(double, double)) {
  return {2, 2, true, [holds](Terms& terms, const TermList& inputs) {
            const std::optional<Numbers> numbers = numbers_of(terms, inputs);
            return numbers && holds((*numbers)[0], (*numbers)[1]) ? TermList{wildcard} : TermList();
          }};
}

Builtin text_test(bool or_equal) {
  return {2, 2, true, [or_equal](Terms& terms, const TermList& inputs) {
            const bool holds =
                terms.text(inputs[0]) < terms.text(inputs[1]) || (or_equal && inputs[0] == inputs[1]);
            return holds ? TermList{wildcard} : TermList();
          }};
}

Builtin on_list(const std::function<TermList(Terms&, TermList)>& function) {
  return {1, 1, false, [function](Terms& terms, const TermList& inputs) {
            std::optional<TermList> items = items_of(terms, inputs[0]);
            return items ? function(terms, std::move(*items)) : TermList();
          }};
}

Builtin on_list_of_numbers(const std::function<double(const Numbers&)>& function) {
  return on_list(
      [function](Terms& terms, const TermList& items) { return calculated(terms, items, function); });
}

TermList appended(Terms& terms, const TermList& lists) {
  TermList all;
  for (const Term list : lists) {
    const std::optional<TermList> items = items_of(terms, list);
    if (!items) return {};
    all.insert(all.end(), items->begin(), items->end());
  }
  return {list_term(terms, all)};
}

std::map<std::string_view, Builtin> all_builtins() {
  constexpr auto larger = [](double a, double b) { return std::max(a, b); };
  constexpr auto smaller = [](double a, double b) { return std::min(a, b); };
  const auto total = [](const Numbers& all) { return std::accumulate(all.begin(), all.end(), 0.0); };
  return {{"less", number_test([](double a, double b) { return a < b; })},
          {"leq", number_test([](double a, double b) { return a <= b; })},
          {"symless", text_test(false)},
          {"symleq", text_test(true)},
          {"same", {1, 1, false, [](Terms& /*terms*/, const TermList& inputs) { return inputs; }}},
          {"plus", folding([](double a, double b) { return a + b; })},
          {"minus", folding([](double a, double b) { return a - b; })},
          {"times", folding([](double a, double b) { return a * b; })},
          {"quotient", folding([](double a, double b) { return a / b; })},
          {"remainder", folding([](double a, double b) { return std::fmod(a, b); })},
          {"max", folding(larger)},
          {"min", folding(smaller)},
          {"pow", on_numbers(2, 2, [](const Numbers& both) { return std::pow(both[0], both[1]); })},
          {"abs", unary([](double x) { return std::abs(x); })},
          {"floor", unary([](double x) { return std::floor(x); })},
          {"ceil", unary([](double x) { return std::ceil(x); })},
          {"round", unary([](double x) { return std::floor(x + 0.5); })},
          {"trunc", unary([](double x) { return std::trunc(x); })},
          {"sign", unary([](double x) { return x == 0 ? 0 : std::copysign(1.0, x); })},
          {"sqrt", unary([](double x) { return std::sqrt(x); })},
          {"sum", on_list_of_numbers(total)},
          {"maximum", on_list_of_numbers(from_the_left(larger))},
          {"minimum", on_list_of_numbers(from_the_left(smaller))},
          {"member", on_list([](Terms& /*terms*/, TermList items) { return items; })},
          {"length", on_list([](Terms& terms, const TermList& items) -> TermList {
             return {number_term(terms, static_cast<double>(items.size()))};
           })},
          {"reverse", on_list([](Terms& terms, const TermList& items) -> TermList {
             return {list_term(terms, {items.rbegin(), items.rend()})};
           })},
          {"first", on_list([](Terms& /*terms*/, const TermList& items) {
             return items.empty() ? items : TermList{items.front()};
           })},
          {"last", on_list([](Terms& /*terms*/, const TermList& items) {
             return items.empty() ? items : TermList{items.back()};
           })},
          {"rest", on_list([](Terms& terms, const TermList& items) {
             return items.empty() ? items : TermList{list_term(terms, {items.begin() + 1, items.end()})};
           })},
          {"append", {1, any_number_of, false, appended}}};
}

}  // namespace

const Builtin* find_builtin(std::string_view name) {
  static const std::map<std::string_view, Builtin> all = all_builtins();
  const auto found = all.find(name);
  return found != all.end() ? &found->second : nullptr;
}

Term number_term(Terms& terms, double number) {
  // Adding 0 turns -0 into 0.
  return terms.constant(std::trunc(number) == number ? fmt::format("{:.0f}", number + 0.0)
                                                     : fmt::format("{}", number));
}

Term list_term(Terms& terms, const TermList& items) {
  Term list = terms.constant("nil");
  for (auto item = items.rbegin(); item != items.rend(); ++item)
    list = terms.make(terms.constant("cons"), {*item, list});
  return list;
}

bool comes_before(const Terms& terms, Term a, Term b) {
  const auto key_of = [&](Term term) {
    const std::optional<Numbers> number = numbers_of(terms, {terms.functor(term)});
    const bool is_number = number && !std::isnan((*number)[0]);
    return std::tuple(!is_number, is_number ? (*number)[0] : 0, terms.name(term));
  };
  if (terms.functor(a) != terms.functor(b)) return key_of(a) < key_of(b);
  return std::ranges::lexicographical_compare(terms.arguments(a), terms.arguments(b),
                                              [&](Term x, Term y) { return comes_before(terms, x, y); });
}

}  // namespace gdlz::kif
