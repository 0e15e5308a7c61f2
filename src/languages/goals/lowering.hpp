#pragma once

#include "conditions.hpp"

namespace gdlz::goals {

// A condition of a preference, with the objects that a `forall-sequence` around it has reached.
struct Letter {
  enum class Is : std::uint8_t { Condition, Measure, Start, End };

  Is is = Is::Condition;
  const Form* form = nullptr;
  std::vector<std::pair<std::size_t, Object>> bound;
};

// Section 2 of the specification: the formula that holds on a stretch of play which starts with a match.
// `atom` stands for each letter. A Measure is true where the measurement is taken.
Expr lower_body(const Goal& goal, const Form& body, Formulas& formulas,
                const std::function<Expr(const Letter&)>& atom,
                const std::function<Objects(std::size_t variable)>& domain_of);

}  // namespace gdlz::goals
