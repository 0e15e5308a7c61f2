#include "subformulas.hpp"

#include <numeric>

#include "rule_text.hpp"

namespace gdlz {

std::size_t Subformulas::add(Expr formula, const Atoms& atoms) {
  auto& written = written_[atoms ? 1 : 0];
  if (const auto found = written.find(formula); found != written.end()) return found->second;
  const std::size_t number = rewritten(formula, atoms);
  return written[formula] = number;
}

void Subformulas::for_each_conjunction(const std::function<void(std::size_t, std::size_t)>& visit) const {
  for (const auto& [key, number] : compounds_) {
    if (key[0] == static_cast<std::size_t>(Kind::And)) visit(key[1], key[2]);
  }
}

std::size_t Subformulas::compound(Kind kind, std::size_t a, std::size_t b) {
  const auto [entry, added] = compounds_.try_emplace({static_cast<std::size_t>(kind), a, b}, count_);
  count_ += added ? 1 : 0;
  return entry->second;
}

std::size_t Subformulas::rewritten(Expr formula, const Atoms& atoms) {
  if (const Exprs strict = strict_comparisons(formulas_, formula); !strict.empty())
    return either(add(strict[0], atoms), add(strict[1], atoms));
  if (formula->sort != Sort::Formula) return add_new();
  if (formula->is_atom()) return atoms ? atoms(formula) : add_new();
  std::size_t left = add((*formula)[0], atoms);
  if (formula->is(Kind::StrongNext)) return negation(compound(Kind::Next, negation(left)));
  if (formula->operands.size() == 1) return compound(formula->kind, left);
  for (Expr operand : formula->operands.subspan(1)) {
    const std::size_t right = add(operand, atoms);
    switch (formula->kind) {
      case Kind::Or: left = either(left, right); break;
      case Kind::Implies: left = implication(left, right); break;
      case Kind::Iff: left = compound(Kind::And, implication(left, right), implication(right, left)); break;
      default: left = compound(formula->kind, left, right);
    }
  }
  return left;
}

std::size_t count_subformulas(Formulas& formulas, const Exprs& ground) {
  Subformulas subformulas(formulas);
  for (Expr formula : ground) subformulas.add(formula);
  return subformulas.size();
}

Integer count_written(const Exprs& formulas, const std::function<Integer(Expr)>& nodes_of_atom) {
  std::unordered_map<Expr, Integer> counts;
  const std::function<Integer(Expr)> nodes_in = [&](Expr formula) -> Integer {
    if (formula->sort != Sort::Formula) return 0;
    if (const auto known = counts.find(formula); known != counts.end()) return known->second;
    if (formula->is_atom() && nodes_of_atom) return counts[formula] = nodes_of_atom(formula);
    Integer count = formula->is(Kind::And) || formula->is(Kind::Or) ? formula->operands.size() - 1 : 1;
    for (Expr operand : formula->operands) count += nodes_in(operand);
    return counts[formula] = count;
  };
  return std::transform_reduce(formulas.begin(), formulas.end(), Integer(), std::plus(), nodes_in);
}

}  // namespace gdlz
