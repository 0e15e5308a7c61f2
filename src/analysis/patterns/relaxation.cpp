#include "relaxation.hpp"

namespace gdlz::patterns {

Expr Relaxation::of(Expr formula, const Exprs& conditions, Exprs indices) {
  if (bounds_.particular.empty() || formula->has(uses::fault)) return formula;
  if (formula->is_comparison()) return of_comparison(formula, conditions, indices);
  if (formula->kind != Kind::Some && (formula->kind < Kind::Not || formula->kind > Kind::Iff)) return formula;
  indices.insert(indices.end(), formula->bound().begin(), formula->bound().end());
  Exprs parts(formula->operands.begin(), formula->operands.end());
  for (std::size_t i = formula->bound().size(); i < parts.size(); ++i) {
    Exprs context = conditions;
    for (std::size_t other = 0; formula->is(Kind::And) && other < parts.size(); ++other) {
      if (other != i && !parts[other]->free.empty()) context.push_back(parts[other]);
    }
    parts[i] = of(parts[i], context, indices);
  }
  return simplifier_.make(formula->kind, parts);
}

Expr Relaxation::of_comparison(Expr comparison, const Exprs& conditions, const Exprs& indices) {
  Formulas& formulas = simplifier_.formulas();
  if (std::ranges::any_of(unknowns_, [&](Expr unknown) { return comparison->mentions(unknown); }))
    return follows_(comparison, conditions) ? formulas.truth(true) : comparison;
  if (std::ranges::none_of(comparison->operands, &Node::is_constant)) return comparison;
  OpenIndices open;
  for (Expr index : comparison->free.empty() ? Exprs() : indices) open.push_back({index});
  if (!tighten(bounds_, open, formulas.chain(Kind::And, conditions))) return comparison;
  for (const auto& [index, candidates] : open) bounds_.particular[index] = candidates.hull();
  const std::optional<bool> truth = decide(bounds_, comparison);
  for (const OpenIndex& one : open) bounds_.particular.erase(one.index);
  return truth ? formulas.truth(*truth) : comparison;
}

}  // namespace gdlz::patterns
