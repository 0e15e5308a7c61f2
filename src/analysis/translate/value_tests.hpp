#pragma once

#include "bounded.hpp"

namespace gdlz {

// Says in GDL what a ground formula or term says, with as few tests of values as it can. This is Algorithm 2
// with constants folded, false cases dropped, and each variable over the values that it can reach. Like a
// decision diagram, it shares equal remainders, so a sum of many variables grows with their number and not
// exponentially.
class ValueTests {
 public:
  using Case = BoundedTranslator::Case;

  ValueTests(const Model& model, const Extent& extent, GdlSignature& gdl, SizeGuard& size_guard);

  Expr formula(Expr node, const Substitution& known = {});
  // Each value that a term can have, with the formula under which it does.
  const std::map<Integer, Expr>& values_of(Expr term);
  const std::vector<Case>& cases_of(Expr unknown);

  Expr sealed(Expr term) { return literal_.sealed(term); }
  // From now on, `does` is false of the actions that are not among these ground `legal` atoms.
  void allow_only(std::unordered_set<Expr> legal) { possible_ = std::move(legal); }

 private:
  Expr atom(Expr node);
  Expr comparison(Expr node, Expr unknown);
  Expr one_of(Expr variable, const IntegerSet& values);
  Expr gathered(Expr term);

  Formulas& formulas_;
  const Extent& extent_;
  SizeGuard& size_guard_;
  BoundedTranslator literal_;
  Simplifier simplifier_;
  Assumptions assumed_;
  Expr solved_for_;  // an index that stands for a comparison's last unknown
  std::optional<std::unordered_set<Expr>> possible_;
  std::unordered_map<Expr, Expr> atoms_;
  std::unordered_map<Expr, std::vector<Case>> cases_;
  std::unordered_map<Expr, std::map<Integer, Expr>> values_;
  std::map<std::pair<Expr, std::vector<Interval>>, Expr> sets_;
};

}  // namespace gdlz
