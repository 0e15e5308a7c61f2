#pragma once

#include "gdl_signature.hpp"
#include "size_guard.hpp"

namespace gdlz {

// Gathers the rules of a GDL game. Those of one head, and effects with one guard, become one rule.
class RuleText {
 public:
  RuleText(const Model& model, SizeGuard& size_guard)
      : formulas_(model.formulas()), size_guard_(size_guard) {}

  void add_definition(Expr guard, Expr head) { definitions_.add(head, guard); }
  void add_reward(Expr guard, Expr has_reward) { rewards_.add(has_reward, guard); }
  void add_effect(Expr guard, Expr literals) { effects_.add(guard, literals); }
  // In a long text, the formulas that several rules share get a `define`, named by `gdl`.
  std::string str(Expr initial, GdlSignature& gdl) const;
  std::string line(Expr formula) const;
  std::string define(Expr head, Expr body) const;

 private:
  struct Groups {
    Exprs keys;
    std::unordered_map<Expr, Exprs> members;
    void add(Expr key, Expr member);
  };

  Formulas& formulas_;
  SizeGuard& size_guard_;
  Groups definitions_;
  Groups rewards_;
  Groups effects_;
};

// The atoms that are true in the initial state, the order facts included. Ask for it last.
Expr initial_facts(const Model& model, GdlSignature& gdl);

// Section 2.1: the two strict comparisons of which ≤, ≥ or ≠ is the disjunction. None for other formulas.
Exprs strict_comparisons(Formulas& formulas, Expr formula);

}  // namespace gdlz
