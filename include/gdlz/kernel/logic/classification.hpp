#pragma once

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/logic/rule_set.hpp"

namespace gdlz {

// Adds a rule and its clauses to the set, or throws an Error that says why the formula is no rule.
void add_rule(RuleSet& rules, Formulas& formulas, Expr formula, const Place& place, Diagnostics& warnings);

// Whether this is the rule `initial <-> c`.
bool gives_initial(Expr rule);

}  // namespace gdlz
