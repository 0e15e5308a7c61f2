#include "gdlz/kernel/logic/fixpoint.hpp"

#include <algorithm>
#include <utility>

namespace gdlz {

bool truth_under(const std::vector<bool>& unknowns, Expr formula, const LeafTruth& truth) {
  if (!formula->has(uses::recursion)) return truth(formula);
  if (formula->is(Kind::Recur)) return unknowns[formula->symbol];
  const auto holds = [&](Expr part) { return truth_under(unknowns, part, truth); };
  return formula->is(Kind::And) ? std::ranges::all_of(formula->operands, holds)
                                : std::ranges::any_of(formula->operands, holds);
}

std::vector<bool> least_solution(Expr equations, const LeafTruth& truth) {
  std::vector<bool> unknowns(equations->operands.size());
  // An equation mostly reads those that were found after it, so going backwards takes the fewest rounds.
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (std::size_t i = unknowns.size(); i-- > 0;) {
      if (!unknowns[i] && truth_under(unknowns, (*equations)[i], truth)) unknowns[i] = has_grown = true;
    }
  }
  return unknowns;
}

Expr with_unknowns(Formulas& formulas, Expr formula, const Exprs& atoms) {
  if (!formula->has(uses::recursion)) return formula;
  if (formula->is(Kind::Recur)) return atoms[formula->symbol];
  Exprs parts;
  for (Expr part : formula->operands) parts.push_back(with_unknowns(formulas, part, atoms));
  return formulas.remake(formula, parts);
}

}  // namespace gdlz
