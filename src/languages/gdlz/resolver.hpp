#pragma once

#include <algorithm>

#include "gdlz/kernel/logic/rule_set.hpp"
#include "scope.hpp"

namespace gdlz {

// Gives the names in a syntax tree their meaning, and checks sorts and arities.
class Resolver {
 public:
  Resolver(Scope& scope, Formulas& formulas, SourcePtr source, Diagnostics& warnings)
      : scope_(scope), formulas_(formulas), source_(std::move(source)), warnings_(warnings) {}

  // Those of Signature::terms. In this text alone, they hide what the game declares.
  void know_named_terms() {
    for (const auto& [name, term] : formulas_.signature().terms) locals_.emplace_back(name, term);
  }
  Expr resolve(const Syntax& syntax, Sort sort);
  // With every term in it evaluated.
  Expr constant(const Syntax& syntax, std::optional<Sort> sort = {});
  Expr value_of(Meaning& param_or_set, const Place& use);
  // Finds the misspelt names of a define that nothing uses.
  void check_unused(Meaning& define);

  // The formula nodes of the text resolved so far; the body of a define counts once.
  std::size_t written() const { return written_; }

 private:
  class Elsewhere;
  class Unfolding;

  Place place(const Syntax& syntax) const { return {source_, syntax.offset}; }
  bool is_local(std::string_view name) const {
    return std::ranges::count(locals_, name, &decltype(locals_)::value_type::first) > 0;
  }
  const Origin* origin(const Syntax& syntax, std::string_view name = {});
  Expr resolve(const Syntax& syntax);
  Expr resolve_form(const Syntax& syntax);
  Exprs resolve_all(std::span<const Syntax> parts, Sort sort);
  void require(Expr found, Sort sort, const Syntax& syntax) const;
  void require_arity(const Syntax& name, std::size_t given, std::size_t wanted, std::string_view noun) const;

  Expr operation(const Syntax& syntax);
  Expr opponent_of(Expr agent, const Syntax& syntax);
  Expr as_formula(Expr found);
  Expr comparison(const Syntax& syntax);
  Expr related(const Syntax& sign, Expr left, Expr right);
  Expr membership(Expr left, Expr right);
  Expr power(const Syntax& syntax);
  Expr next(const Syntax& syntax);
  Expr weak_until_or_strong_release(const Syntax& syntax);
  Expr parameter(const Syntax& syntax, const ActionSymbol& action, std::size_t position);

  Expr action(Kind kind, const Syntax& syntax);

  // binders.cpp
  Binder bind(const Syntax& name, Expr domain);
  Expr quantified(const Syntax& syntax);
  Expr body_of_binders(const Syntax& syntax);
  Expr fold(const Syntax& syntax, Expr index, Expr domain, Expr term);

  // lists.cpp
  Expr list(const Syntax& syntax);
  Expr members(const Syntax& syntax);
  Exprs items_of(const Syntax& syntax);
  Expr subscripted(Expr list, const Syntax& syntax);
  Expr item_of(Expr list, Expr position, const Origin* origin);
  Expr length_of(Expr list, const Syntax& syntax);
  Expr is_item(Expr term, Expr row, const Syntax& syntax);

  // conditions.cpp
  Expr conditional(const Syntax& syntax);
  Expr indicator(Expr formula);
  Expr without_primed_terms(Expr comparison, const Syntax& syntax);
  Expr with_path_conditions_outside(Expr formula, const Syntax& syntax);

  // unfolding.cpp
  Expr recursive_use(const Syntax& name, Meaning& define, const Exprs& arguments);

  // named.cpp
  Expr named(const Syntax& syntax);
  Expr domain_of(const Syntax& syntax);
  Expr unknowns_for(Expr value, const Syntax& name);
  Expr builtin(const Syntax& name, std::span<const Syntax> arguments);
  Expr can_force(const Syntax& name, std::span<const Syntax> arguments);
  Expr member_of_family(const Syntax& syntax, const Meaning& meaning);
  Expr expand(const Syntax& name, Meaning& define, const Exprs& arguments);
  Expr body_of(Meaning& define, const Exprs& arguments, const Place& use);
  [[noreturn]] void undeclared(const Syntax& name) const;

  // terms.cpp
  bool has_named_actions() const { return scope_.terms != nullptr || formulas_.signature().counts_copies; }
  Expr member(const Syntax& syntax);
  Expr resources(const Syntax& product);
  bool is_fact(const Syntax& syntax) const;
  Expr fact(const Syntax& syntax);
  Expr term_action(Kind kind, const Syntax& syntax);
  std::string term_text(std::string_view name, std::span<const Syntax> arguments);
  Expr unrolled(const Syntax& quantifier, std::size_t binder, std::size_t name);

  Scope& scope_;
  Formulas& formulas_;
  SourcePtr source_;
  Diagnostics& warnings_;
  std::vector<std::pair<std::string_view, Expr>> locals_;
  std::size_t depth_ = 0;
  std::size_t written_ = 0;
  std::size_t unrolled_ = 0;
  std::optional<std::size_t> open_cycle_;  // of the recursive defines whose bodies are being read
  bool in_define_ = false;
  bool checks_sorts_ = true;
};

Kind fold_operation(std::string_view name);
inline bool is_named(Expr term) { return term->sort == Sort::Name || term->sort == Sort::Agent; }
// A row of a nested list that an index or the state chooses, such as `edges[v]`.
inline bool is_chosen_row(Expr domain) { return domain->is(Kind::Element) && domain->sort == Sort::Domain; }

}  // namespace gdlz
