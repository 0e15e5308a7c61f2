#pragma once

#include "lowered.hpp"

namespace gdlz::goals {

// Its denominator is positive.
struct Fraction {
  Expr numerator;
  Expr denominator;
};
Fraction fraction_of(Terms& terms, const Rational& number);

// What play has yielded up to some moment: constants for a trace, and terms over the state in a game's rules.
class Ledger {
 public:
  // One binding of a preference, or with rounds one binding of its outer variables.
  struct Tally {
    Objects objects;
    Expr matches;
  };
  using Selection = std::vector<std::size_t>;  // of tallies

  virtual ~Ledger() = default;

  // Those that can have no match may be left out.
  virtual const std::vector<Tally>& tallies(std::size_t preference) = 0;
  // A Measure, Longest or Shortest of one tally, which is 0 without a match.
  virtual Fraction own(const Form& count, std::size_t tally) = 0;
  // For the ways in which the matches of different bindings bear on each other.
  virtual Fraction joint(const Form& count, const Selection& selection) = 0;
  virtual Fraction seconds() = 0;
};

// Lowers scores and terminal conditions to terms over a ledger. On a trace's ledger they fold to constants.
class Counting {
 public:
  Counting(Lowered& lowered, Ledger& ledger)
      : lowered_(lowered), goal_(lowered.goal), terms_(lowered.conditions.terms), ledger_(ledger) {}

  Fraction value(const Form& form) { return value(form, nullptr); }
  Expr holds(const Form& form) { return holds(form, nullptr); }

 private:
  using Outer = std::map<Objects, Exprs>;  // the matches of tallies, by their outer objects

  // With `only`, matches whose outer variables have other objects are left out.
  Fraction value(const Form& form, const Objects* only);
  Expr holds(const Form& form, const Objects* only);
  Fraction arithmetic(const Form& form, const Objects* only);
  Fraction extreme(const Form& form);
  Fraction maximal(const Form& form);
  Fraction count(const Form& form, const Objects* only);
  Ledger::Selection select(const Form& form, const Objects* only);
  void add_outer(std::size_t preference, const Ledger::Tally& tally, Outer& outer) const;

  Fraction whole(Expr term) { return {term, terms_.number(1)}; }
  Fraction reduced(Expr numerator, Expr denominator);
  Fraction sum(const std::vector<Fraction>& parts);
  Expr compared(Kind sign, const Fraction& a, const Fraction& b);
  Expr any_positive(const Exprs& counts);
  // The first two values of the best candidate, or 0 if none stands.
  Fraction best_of(const std::vector<Terms::Candidate>& candidates, const Terms::Preference& is_beaten);

  Lowered& lowered_;
  const Goal& goal_;
  Terms& terms_;
  Ledger& ledger_;
};

}  // namespace gdlz::goals
