#pragma once

#include "gdlz/languages/goals/scoring.hpp"
#include "matcher.hpp"

namespace gdlz::goals {

// A preference's matches, by the objects of its outer and then its inner variables.
using Matches = std::map<Objects, std::vector<Occurrence>>;

// Evaluates scores and terminal conditions.
class Counting {
 public:
  // `kept` has the states in which the setup held.
  Counting(const Meanings& meanings, const std::vector<Matches>& matches, const Column& kept)
      : meanings_(meanings), goal_(meanings.goal), matches_(matches), kept_(kept) {}

  Rational seconds;

  Rational value(const Form& form) { return value(form, nullptr); }
  bool holds(const Form& form) { return value(form) != 0; }
  void explain(const Form& form, std::size_t depth, std::vector<ScorePart>& parts);

 private:
  using Selection = std::vector<const Matches::value_type*>;

  // With `only`, matches whose outer variables have other objects are left out.
  Rational value(const Form& form, const Objects* only);
  Rational arithmetic(const Form& form, const Objects* only);
  Rational extreme(const Form& form);
  Rational maximal(const Form& form);
  Rational count(const std::string& name, const Form& form, const Objects* only);
  Rational by_positions(bool counts_same, const Selection& selection, const Form& form) const;
  Selection select(const Form& form, const Objects* only) const;
  Objects external_part(std::size_t preference, const Objects& objects) const;

  const Meanings& meanings_;
  const Goal& goal_;
  const std::vector<Matches>& matches_;
  const Column& kept_;
};

}  // namespace gdlz::goals
