#pragma once

#include "extent.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "size_guard.hpp"

namespace gdlz {

// Writes out quantifiers, and primes, so that only the paper's syntax is left. Indices, subscripts
// and agents get their values; other terms stay as written.
class Grounding {
 public:
  enum class Mode : std::uint8_t {
    Literal,  // as the counts of docs/semantics.md are defined: `int` is the bounds
    Exact,    // truth is kept even where a value lies outside the bounds
    Sparse,   // Exact, without the values of an index that cannot matter
  };

  Grounding(Formulas& formulas, const Extent& extent, Mode mode, SizeGuard& size_guard);

  // Leaves primes in place, for a translation that can see the next state.
  void keep_primes() { keeps_primes_ = true; }
  Expr formula(Expr node);
  // A rule's leading `forall` gives a set of formulas.
  Exprs rule(Expr node);
  // The instances of a clause, without binders.
  void for_each_instance(const Clause& written, const std::function<void(const Clause&)>& visit);

 private:
  // `visit` gets what must hold for the index to lie in its domain, where that depends on the state.
  void for_each_value(std::span<const Binder> binders, Expr matters_if,
                      const std::function<void(const Exprs&)>& visit);
  IntegerSet solutions(std::span<const Binder> binders, Expr matters_if);
  Expr quantifier(Expr node);
  Expr atom(Expr node);
  Expr term(Expr node);
  Expr with_ground_operands(Expr node);
  Expr evaluated(Expr node);
  Expr fold(Expr node);
  Expr without_primes(Expr comparison);
  Expr over_bounds(const std::function<Expr(Expr)>& part);

  Formulas& formulas_;
  const Extent& extent_;
  Mode mode_;
  SizeGuard& size_guard_;
  Simplifier simplifier_;
  Simplifier solver_;
  Assumptions assumed_;
  Substitution values_;
  std::map<std::string, const Origin*> origins_;
  bool keeps_primes_ = false;
};

}  // namespace gdlz
