#pragma once

#include "memory.hpp"

namespace gdlz::goals {

// What a goal adds to a game.
struct GoalRules {
  std::vector<Update> updates;
  Expr terminal;
  Expr reward;  // of every agent
};

// Adds its memory to the signature, and the terms `score`, `progress` and one for each preference.
// `game_ends` is the game's own terminal condition. Throws BeyondRules.
GoalRules goal_rules(const Goal& goal, World& world, Expr game_ends, Abbreviations& abbreviations);

// Rewards are integers, so a score with fractions is counted in thousandths.
int score_scale(const Goal& goal);

}  // namespace gdlz::goals
