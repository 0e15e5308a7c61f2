#pragma once

#include "gdlz/kernel/logic/rule_set.hpp"
#include "gdlz/languages/goals/syntax.hpp"

namespace gdlz::goals {

// Makes a game's rules those of the game played for the goal. Throws BeyondRules.
void add_goal(const Goal& goal, Formulas& formulas, RuleSet& rules, Diagnostics& warnings);

}  // namespace gdlz::goals
