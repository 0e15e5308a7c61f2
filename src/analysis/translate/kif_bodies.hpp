#pragma once

#include "extent.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "kif_term_values.hpp"
#include "kif_text.hpp"

namespace gdlz {

// Writes formulas as the bodies of KIF rules. Indices become variables, and arithmetic becomes tables.
class KifBodies {
 public:
  KifBodies(const Model& model, const Extent& extent, KifText& text, SizeGuard& size_guard);

  // One rule for each alternative of the clause's guards. `head` may add to the body that it is given.
  void add_rules(const Clause& clause, const std::function<std::string(KifTerms& body)>& head);

  // The family and subscripts of a proposition or variable.
  std::pair<const Family*, KifTerms> place_of(Expr node, KifTerms& body);
  std::string action(Expr atom, KifTerms& body);
  // With `result`, the body holds only if that is the term's value.
  std::string term(Expr node, KifTerms& body, std::string result = "");

  bool reads_initial = false;

 private:
  struct Index {
    std::string variable;
    std::string domain;
  };

  void open(std::span<const Binder> binders, Expr matters_if);
  void confine(const Binder& binder, KifTerms& body);

  Exprs alternatives(Expr formula, bool positive);
  void require(Expr formula, bool positive, KifTerms& body);
  void require_comparison(Kind kind, Expr left, Expr right, KifTerms& body);
  std::string helper(Expr formula, bool positive);
  // Writes the rules of a relation over the free indices of `over`, and gives its head. An empty name is made
  // up.
  std::string define(const std::string& name, Expr over, Expr formula, bool positive);
  Exprs relations(Expr equations);
  std::string operation(Expr node, KifTerms& body, const std::string& result);
  std::string choice(Expr cases, const std::string& result);
  std::pair<KifTerms, KifTerms> variables_and_domains(Expr node) const;

  Formulas& formulas_;
  KifText& text_;
  SizeGuard& size_guard_;
  Simplifier solver_;
  Assumptions assumed_;
  KifTermValues terms_;
  std::unordered_map<Expr, Index> indices_;
  std::map<std::pair<Expr, bool>, std::string> helpers_;
  std::map<std::string, Expr> spelling_;  // of the indices in the present rule
  std::size_t values_ = 0;
  std::unordered_map<Expr, Exprs> relations_;  // by their Equations
  bool has_open_relations_ = false;
};

}  // namespace gdlz
