#pragma once

#include "gdl_signature.hpp"
#include "grounding.hpp"

namespace gdlz {

// Definition 16, for formulas that Grounding has written out.
class BoundedTranslator {
 public:
  // With `folds`, constants are folded and false cases dropped, and a variable takes only the values that it
  // can reach.
  BoundedTranslator(const Model& model, const Extent& extent, GdlSignature& gdl, SizeGuard& size_guard,
                    bool folds)
      : formulas_(model.formulas()),
        extent_(extent),
        gdl_(gdl),
        size_guard_(size_guard),
        simplifier_(formulas_),
        folds_(folds) {}

  Expr formula(Expr node);
  // The rules that say in GDL what an instance of a clause says.
  void add_rules(const Clause& instance,
                 const std::function<void(Expr guard, Expr consequence, bool is_effect)>& add);

 private:
  Expr join(Kind kind, const Exprs& parts);
  // The first variable of X, or else reward, that the terms read.
  static Expr first_unknown(std::span<const Expr> terms);
  void for_each_case(Expr unknown, const std::function<void(Expr value, Expr atom)>& visit);
  Expr with_value(Expr node, const Substitution& values);
  Expr remove_variables(Expr atom);
  Expr ground_atom(Expr atom);
  Expr sets_variable(Expr variable, const Integer& value);

  Formulas& formulas_;
  const Extent& extent_;
  GdlSignature& gdl_;
  SizeGuard& size_guard_;
  Simplifier simplifier_;
  bool folds_;
  Substitution known_;  // in the case of a rule that is being written
  std::unordered_map<Expr, Expr> done_;
};

// Definition 12's model, as rules.
std::string bounded_model(const Model& model, const Extent& extent, GdlSignature& gdl, SizeGuard& size_guard);

}  // namespace gdlz
