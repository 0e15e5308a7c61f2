#include "kif_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/base/sexpr.hpp"

namespace gdlz {
namespace {

constexpr std::size_t line_width = 100;

}  // namespace

std::string kif_term(const std::string& name, const KifTerms& arguments) {
  return arguments.empty() ? name : fmt::format("({} {})", name, fmt::join(arguments, " "));
}

KifText::KifText(const Signature& signature, SizeGuard& size_guard)
    : signature_(signature), size_guard_(size_guard) {
  for (const char* keyword : {"role", "init", "goal", "base", "input", "distinct", "sees", "random", "nil"})
    namer_.reserve(keyword);
  for (const Agent mover : signature.chance) names_[fmt::format("name {}", mover)] = "random";
  // The game's own names are given out first.
  for (std::size_t number = 0; number < signature.names.size(); ++number) constant(true, number);
  for (const Families* families : {&signature.props, &signature.vars}) {
    for (const Family& one : families->all()) family(one);
  }
  for (const ActionSymbol& one : signature.actions) action(one);
  names_["own wins"] = "wins";
  names_["own reward"] = "reward";
  names_["own initial"] = "initial";
}

const std::string& KifText::name(const std::string& key, const std::string& wanted) {
  std::string& known = names_[key];
  if (known.empty()) known = namer_.fresh(lower_case(wanted));
  return known;
}

std::string KifText::constant(bool is_name, const Integer& value) {
  return is_name ? name("name " + value.str(), signature_.names[value.to_size()]) : value.str();
}

void KifText::rule(const std::string& head, KifTerms body) {
  size_guard_.spend(1 + body.size());
  // A prover goes from left to right: first what has few answers, and last the tests.
  std::ranges::stable_sort(body, {}, [](const std::string& literal) {
    if (literal.starts_with("(does ") || literal.starts_with("(true "))
      return literal.starts_with("(does ") ? 0 : 1;
    return literal.starts_with("(not ") || literal.starts_with("(distinct ") ? 3 : 2;
  });
  std::set<std::string> seen;
  std::erase_if(body, [&](const std::string& literal) { return !seen.insert(literal).second; });
  const std::string line = body.empty() ? head : fmt::format("(<= {} {})", head, fmt::join(body, " "));
  rules_ += (line.size() <= line_width || body.empty()
                 ? line
                 : fmt::format("(<= {}\n    {})", head, fmt::join(body, "\n    "))) +
            "\n";
}

void KifText::add_row(const std::string& table, const KifTerms& row) {
  const std::string fact = kif_term(table, row);
  const bool is_new = tables_[table].known.insert(fact).second;
  if (is_new) tables_[table].rows.push_back(fact);
  size_guard_.spend(is_new ? 1 : 0);
}

std::string KifText::domain(bool of_names, const IntegerSet& values) {
  if (of_names && values == IntegerSet({0, signature_.agents - 1})) return "role";
  std::string key = of_names ? "names" : "numbers";
  for (const Interval& interval : values.intervals()) key += " " + interval.str();
  const bool is_range = !of_names && values.intervals().size() == 1;
  const Range ends = values.hull();
  const std::string table = name(
      key, is_range ? fmt::format("from {} to {}", ends.low.value_or(0).str(), ends.high.value_or(0).str())
                    : fmt::format("set{}", tables_.size()));
  if (tables_.contains(table)) return table;
  size_guard_.require_room(values.size());
  for (const Integer& value : values.members()) add_row(table, {constant(of_names, value)});
  return table;
}

std::string KifText::str() const {
  std::string text = rules_ + "\n; Tables\n";
  for (const auto& [table, content] : tables_) {
    std::size_t column = 0;
    for (const std::string& row : content.rows) {
      if (column > 0) text += column + row.size() > line_width ? "\n" : " ";
      column = (column + row.size() > line_width ? 0 : column) + row.size() + 1;
      text += row;
    }
    text += "\n";
  }
  return text;
}

}  // namespace gdlz
