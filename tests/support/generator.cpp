#include "generator.hpp"

#include <fmt/format.h>

namespace gdlz::test {

// The parts of each text are drawn in statements of their own: the order of a call's arguments varies with
// the compiler.
std::string Generator::term(int depth) {
  if (depth == 0 || random.below(3) == 0) {
    if (!indices_.empty() && random.below(2) == 0) return pick(indices_);
    return pick({"x", "y", "x", "y", "0", "1", "2", "3"});
  }
  const std::string a = term(depth - 1);
  const std::string b = term(depth - 1);
  const std::vector<std::string> forms{"add({}, {})",
                                       "sub({}, {})",
                                       "min({}, {})",
                                       "max({}, {})",
                                       "({} * {})",
                                       "xor({}, {})",
                                       "({} / (abs({}) + 1))",
                                       "({} % (-1 - abs({})))",
                                       "({} - 2 * {})",
                                       "sum(k in 1..2: {} * k - {})"};
  return fmt::format(fmt::runtime(forms[random.below(papers_terms_only ? 4 : forms.size())]), a, b);
}

std::string Generator::atom(Speaks speaks) {
  const std::string a = term(1);
  const std::string b = term(1);
  const std::string agent = pick({"A", "B"});
  const std::string sign = pick({"<", "<=", "=", "!=", ">=", ">"});
  const std::vector<std::string> forms{"p",
                                       "q",
                                       "{0} {3} {1}",
                                       "{0} {3} {1}",
                                       "<<{0}, {1}, t>>",
                                       "initial",
                                       "terminal",
                                       "wins({2})",
                                       "legal(go^{2}({0}))",
                                       "legal(wait^{2})",
                                       "does(go^{2}({0}))",
                                       "does(wait^{2})",
                                       "x' {3} {1}",
                                       "reward({2}) {3} 50"};
  const std::array<std::size_t, 4> known{5, 10, 12, forms.size()};
  return fmt::format(fmt::runtime(forms[random.below(known.at(static_cast<std::size_t>(speaks)))]), a, b,
                     agent, sign);
}

std::string Generator::quantified(int depth, Speaks speaks) {
  const std::string index = fmt::format("i{}", indices_.size());
  const std::string quantifier = pick({"forall", "exists"});
  const std::string domain =
      pick({"0..2", "{1, 3}", "0..min(x, 3)", "1..0", papers_terms_only ? "1..3" : "-3..40"});
  indices_.push_back(index);
  const std::string body = formula(depth - 1, speaks);
  indices_.pop_back();
  return fmt::format("({} {} in {}: {})", quantifier, index,
                     domain == "0..min(x, 3)" && papers_terms_only ? "0..1" : domain, body);
}

std::string Generator::formula(int depth, Speaks speaks) {
  if (depth == 0 || random.below(6) == 0) return atom(speaks);
  if (random.below(7) == 0) return quantified(depth, speaks);
  const std::string a = formula(depth - 1, speaks);
  const std::string b = formula(depth - 1, speaks);
  const std::vector<std::string> forms{"!({})",           "({} & {})",     "({} | {})",        "({} -> {})",
                                       "({} <-> {})",     "next ({})",     "strong_next ({})", "always ({})",
                                       "eventually ({})", "({} until {})", "({} release {})"};
  const std::array<std::size_t, 4> known{5, 5, 6, forms.size()};
  return fmt::format(fmt::runtime(forms[random.below(known.at(static_cast<std::size_t>(speaks)))]), a, b);
}

std::string Generator::game(bool bounded, const std::string& start) {
  const auto condition = [&] { return formula(2, Speaks::OfState); };
  const auto value = [&] { return bounded ? fmt::format("max(0, min(4, {}))", term(2)) : term(2); };
  std::string rules = fmt::format(
      "agents A, B; props p, q; vars x, y, t; actions go(n), wait;\ninitial <-> p & !q & x = {} & y = 1 & t "
      "= 0;\n",
      start);
  rules += fmt::format("terminal <-> t = 3 | t = 2 & {};\n", condition());
  for (const char* agent : {"A", "B"})
    rules += fmt::format("wins({}) <-> terminal & {};\n", agent, condition());
  rules += "forall r in agents: legal(wait^r) <-> true;\n";
  indices_ = {"n"};
  rules += fmt::format("forall n in 0..2: legal(go^A(n)) <-> {};\n", condition());
  rules += fmt::format("forall n in int: legal(go^B(n)) <-> 1 <= n <= min(y, 2) & {};\n", condition());
  rules += fmt::format("forall n in 0..2: does(go^A(n)) -> x' = {};\n", value());
  rules += fmt::format("forall n in int: does(go^B(n)) -> y' = {};\n", value());
  indices_.clear();
  rules += fmt::format("next p <-> {};\n", condition());
  return rules + fmt::format("does(wait^A) & {} -> next q;\nt' = t + 1;\n", condition());
}

}  // namespace gdlz::test
