#pragma once

#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz::goals {

// A GDLZ name like this text, which the game does not use yet.
std::string unused_name(const Signature& signature, std::string text);

// Builds formulas and terms in which constants are folded. Unlike Simplifier it leaves the parts as they are,
// so that the rules can be printed with names for them.
class Terms {
 public:
  explicit Terms(Formulas& store) : formulas(store), folding_(store) {}

  Formulas& formulas;

  Expr number(const Integer& value) { return formulas.number(value); }
  Expr truth(bool value) { return formulas.truth(value); }
  Expr all(const Exprs& parts) { return junction(Kind::And, parts); }
  Expr any(const Exprs& parts) { return junction(Kind::Or, parts); }
  Expr negation(Expr formula);
  Expr compared(Kind sign, Expr left, Expr right);
  Expr is_positive(Expr term) { return compared(Kind::Greater, term, number(0)); }
  // `forall binders: allowed -> body`, or `exists binders: allowed & body`.
  Expr quantified(Kind kind, std::span<const Binder> binders, Expr allowed, Expr body);

  Expr when(Expr condition, Expr then, Expr otherwise) {
    return folding_.make(Kind::If, {condition, then, otherwise});
  }
  Expr only_if(Expr condition, Expr term) { return when(condition, term, number(0)); }
  Expr indicator(Expr condition) { return only_if(condition, number(1)); }
  Expr sum(Exprs terms);
  Expr product(Expr a, Expr b);
  Expr operation(Kind kind, const Exprs& operands) { return folding_.make(kind, operands); }
  // For terms that are not negative. Of none it is 0.
  Expr greatest(Exprs terms);
  Expr least(std::span<const Expr> terms) { return in_pairs(Kind::Min, terms); }

  struct Candidate {
    Expr stands;
    Exprs values;
  };
  // Whether the second values are strictly better than the first.
  using Preference = std::function<Expr(const Exprs&, const Exprs&)>;
  // The best of those that stand, and of equals the first. If none stands, its values mean nothing. It is a
  // knockout tournament, since a term for "the best so far" would double in size with each candidate.
  Candidate best_of(std::span<const Candidate> candidates, const Preference& is_beaten);

 private:
  Expr junction(Kind kind, const Exprs& parts);
  Expr in_pairs(Kind kind, std::span<const Expr> terms);

  Simplifier folding_;
};

}  // namespace gdlz::goals
