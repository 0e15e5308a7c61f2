#pragma once

#include "gdl_signature.hpp"
#include "grounding.hpp"

namespace gdlz {

// The first variable of X, or else reward, or else sealed condition, that the terms read. Null if they read
// none.
Expr first_unknown(std::span<const Expr> terms);

// Definition 16, for formulas that Grounding has written out. Nothing is simplified.
class BoundedTranslator {
 public:
  // One value of an unknown, and the GDL atom which says that it has it.
  struct Case {
    Expr value;
    Expr atom;
  };

  BoundedTranslator(const Model& model, const Extent& extent, GdlSignature& gdl, SizeGuard& size_guard)
      : formulas_(model.formulas()),
        extent_(extent),
        gdl_(gdl),
        size_guard_(size_guard),
        simplifier_(formulas_) {}

  Expr formula(Expr node);

  // The steps of Algorithm 2.
  std::vector<Case> cases_of(Expr unknown, const Interval& range_of_a_variable);
  // The terms of an atom are evaluated as far as they can be, but the atom itself stays.
  Expr with_values(Expr atom, const Substitution& values);
  // The paper's terms hold no formulas. Here the condition of an `if` becomes a label: one more unknown,
  // whose two cases are the condition and its negation.
  Expr sealed(Expr term);
  // What a sealed label stands for, or null for another unknown.
  Expr condition_of(Expr unknown) const {
    return unknown->is(Kind::Label) ? conditions_[unknown->symbol] : nullptr;
  }
  std::vector<Case> both_cases(Expr condition) const;
  // For an atom that reads no unknown.
  Expr ground_atom(Expr atom);

 private:
  Expr remove_variables(Expr atom);

  Formulas& formulas_;
  const Extent& extent_;
  GdlSignature& gdl_;
  SizeGuard& size_guard_;
  Simplifier simplifier_;
  std::unordered_map<Expr, Expr> done_;
  std::unordered_map<Expr, Expr> removed_;
  std::unordered_map<Expr, Expr> sealed_;
  std::unordered_map<Expr, Expr> labels_;  // by condition
  Exprs conditions_;                       // by the symbols of their labels
};

}  // namespace gdlz
