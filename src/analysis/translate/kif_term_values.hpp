#pragma once

#include "extent.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "size_guard.hpp"

namespace gdlz {

// Terms in the few forms that KIF's tables can express, and the values that those tables must cover.
class KifTermValues {
 public:
  using Values = std::set<Integer>;

  KifTermValues(Formulas& formulas, const Extent& extent, SizeGuard& size_guard)
      : formulas_(formulas), extent_(extent), size_guard_(size_guard), simplifier_(formulas) {}

  // An equal term that is, at its root, a leaf, a subscripted variable, an item of a constant list, an
  // operation on two operands, or Cases with exclusive guards.
  Expr lowered(Expr term);
  // All that a term can have in a reachable state.
  const Values& of(Expr term);
  // Of a domain, in any reachable state. Not for `int`.
  IntegerSet members_of(Expr domain);
  void set_index(Expr index, const IntegerSet& values);
  // Indices get new values in each rule.
  void forget() { known_.clear(); }

 private:
  Expr either(Expr condition, Expr term, Expr otherwise);
  Expr lowered_fold(Expr fold);
  Values computed(Expr term);

  Formulas& formulas_;
  const Extent& extent_;
  SizeGuard& size_guard_;
  Simplifier simplifier_;
  std::unordered_map<Expr, Values> known_;
};

}  // namespace gdlz
