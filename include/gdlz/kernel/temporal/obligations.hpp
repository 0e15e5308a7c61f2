#pragma once

#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {

// Brings what a path still owes to a normal form, of which a formula has only finitely many.
//
// A disjunction within a conjunction can be split, so that the automaton guesses a side, or kept whole as one
// obligation. Splitting n narrow ones, such as fairness premises, makes 2^n states. Keeping a wide one whole
// makes a state for each subset of its sides. So narrow ones are kept, and wide ones are split.
class Obligations {
 public:
  using Id = std::uint32_t;
  using Set = std::vector<Id>;  // all of which are owed
  struct Hash {
    std::size_t operator()(const Set& set) const;
  };
  // One conjunct of a formula.
  struct Factor {
    std::vector<Set> sides;  // it holds if one of these does, so `false` has none
    std::optional<Id> whole;
    bool may_fail;  // so it keeps its place behind its guards
  };
  using Factors = std::vector<const Factor*>;

  explicit Obligations(Simplifier& simplifier) : simplifier_(simplifier) {}

  Id number(Expr formula);
  Expr formula(Id id) const { return formulas_[id]; }
  // A hash of its structure, which is the same in every process.
  std::uint64_t digest_of(Expr formula);
  // Sorts by that, unless one may fail and so must stay behind its guards.
  void put_in_order(Set& set);
  // The answer lives as long as this does.
  const Factors& factors_of(Expr formula);
  // Sets of obligations, one of which holds exactly when all the factors do.
  static std::vector<Set> alternatives(const Factors& factors);

 private:
  const Factor& factor_for(Expr conjunct);
  Exprs sides_of(Expr disjunction);
  std::optional<std::vector<Exprs>> small_normal_form(Expr formula);
  Expr in_order(Kind kind, const Exprs& parts);

  Simplifier& simplifier_;
  Exprs formulas_;
  std::unordered_map<Expr, Id> ids_;
  std::unordered_map<Expr, std::uint64_t> digests_;
  std::unordered_map<Expr, Factor> factors_;
  std::unordered_map<Expr, Factors> conjunctions_;
};

}  // namespace gdlz
