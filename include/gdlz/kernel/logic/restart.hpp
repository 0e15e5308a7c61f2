#pragma once

#include "gdlz/kernel/logic/rule_set.hpp"

namespace gdlz {

// Gives a game another initial rule. Where its rules read `initial`, they go on meaning the old state.
void replace_initial(RuleSet& rules, Formulas& formulas, Expr new_start);

// Makes the rules start from the position that `given` states, in which the `displaced` propositions are
// false and all else is as it was. Where a rule reads `initial`, that still means the game's own first state.
void restart(RuleSet& rules, Formulas& formulas, const Rule& given,
             const std::vector<std::size_t>& displaced);

}  // namespace gdlz
