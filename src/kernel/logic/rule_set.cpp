#include "gdlz/kernel/logic/rule_set.hpp"

namespace gdlz {

Expr Abbreviations::shortened(Formulas& formulas, Expr root, bool at_root) const {
  if (uses.empty()) return root;
  return formulas.rewritten(root, [&](Expr part) -> Expr {
    const auto use = uses.find(part);
    if (use == uses.end() || (part == root && !at_root)) return nullptr;
    const auto& [define, arguments] = use->second;
    return formulas.make(Kind::Label, arguments, define, formulas.origin(defines[define].name));
  });
}

void RuleSet::reword_clauses(const std::function<Expr(Expr)>& reworded) {
  for (std::vector<Clause>* some : {&definitions, &effects}) {
    for (Clause& clause : *some) {
      for (Binder& binder : clause.binders) binder.domain = reworded(binder.domain);
      std::ranges::transform(clause.guards, clause.guards.begin(), reworded);
      clause.target = reworded(clause.target);
      clause.value = reworded(clause.value);
    }
  }
}

}  // namespace gdlz
