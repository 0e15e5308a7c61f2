// Karr's analysis: the linear equations that hold at first and that every step keeps.
#include "invariants.hpp"

namespace gdlz::smt {
namespace {

// A factor for each term. Their products add up to 0.
using Equation = std::vector<Integer>;

Integer at_point(const Equation& equation, const std::vector<Integer>& point) {
  Integer sum;
  for (std::size_t i = 0; i < point.size(); ++i) sum += equation[i] * point[i];
  return sum;
}

void reduce(Equation& equation) {
  Integer divisor;
  for (const Integer& factor : equation) {
    for (Integer rest = abs(factor); rest != 0;) rest = std::exchange(divisor, rest) % rest;
  }
  for (Integer& factor : equation) factor = factor / std::max(divisor, Integer(1));
}

// Weakens the equations so that `point` satisfies them, by a step of Gaussian elimination: one violated
// equation is the pivot, and is dropped. False if the point already satisfies all.
bool admit(std::vector<Equation>& equations, const std::vector<Integer>& point) {
  const auto broken =
      std::ranges::find_if(equations, [&](const Equation& one) { return at_point(one, point) != 0; });
  if (broken == equations.end()) return false;
  const Equation pivot = std::move(*broken);
  equations.erase(broken);
  for (Equation& equation : equations) {
    const Integer excess = at_point(equation, point);
    const Integer scale = at_point(pivot, point);
    for (std::size_t i = 0; i < point.size(); ++i) equation[i] = equation[i] * scale - pivot[i] * excess;
    reduce(equation);
  }
  return true;
}

Exprs as_formulas(const std::vector<Equation>& equations, const Exprs& terms, Formulas& formulas) {
  Simplifier simplifier(formulas);
  Exprs all;
  for (const Equation& equation : equations) {
    Exprs sides(2, formulas.number(0));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (equation[i] == 0) continue;
      Expr& side = sides[equation[i] > 0 ? 0 : 1];
      Expr factor = formulas.number(abs(equation[i]));
      Expr part = i == 0 ? factor : terms[i];
      if (i > 0 && factor->value != 1) part = simplifier.make(Kind::Multiply, {factor, part});
      side = side == formulas.number(0) ? part : simplifier.make(Kind::Add, {side, part});
    }
    all.push_back(simplifier.make(Kind::Equal, sides));
  }
  return all;
}

}  // namespace

Exprs linear_equations(System& system) {
  constexpr std::size_t most_terms = 30;
  Exprs terms{system.formulas.number(1)};
  std::ranges::copy_if(system.encoding.leaves(), std::back_inserter(terms),
                       [](Expr leaf) { return !leaf->is(Kind::Prop); });
  if (terms.size() > most_terms) return {};
  std::vector<Equation> equations(terms.size(), Equation(terms.size()));
  for (std::size_t i = 0; i < terms.size(); ++i) equations[i][i] = 1;
  for (std::size_t stage = 0; stage < 2;) {
    const Exprs known = as_formulas(equations, terms, system.formulas);
    Texts asked;
    for (Expr term : terms) asked.push_back(system.encoding.of(term, stage));
    const std::string before =
        stage == 0 ? system.start() : call("and", {system.all(known, 0), system.step(0)});
    std::vector<Integer> point;
    const Answer answer =
        system.solver.check(call("and", {before, call("not", {system.all(known, stage)})}), 1, asked, &point);
    if (answer == Answer::Unsat) ++stage;
    if (answer != Answer::Unsat && !admit(equations, point)) return {};
  }
  return as_formulas(equations, terms, system.formulas);
}

}  // namespace gdlz::smt
