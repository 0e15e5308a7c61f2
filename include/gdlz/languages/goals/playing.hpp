#pragma once

#include "gdlz/kernel/model/language.hpp"
#include "gdlz/languages/goals/syntax.hpp"

// A game played for a goal. Its state remembers the goal's progress, every agent's reward is the score, and
// formulas about it may name `score` and each preference.
namespace gdlz::goals {

// For a game that is given by rules. It throws Error for a goal that needs unbounded memory of the past.
Amendment amendment_for(Goal goal);

// For a game of any language, and any goal. `load` loads the game with LoadOptions::amend. The result has no
// QueryReader unless it has rules.
Game played_for(const Goal& goal, const std::function<Game(const Amendment&)>& load);

}  // namespace gdlz::goals
