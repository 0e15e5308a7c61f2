#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/languages/goals/syntax.hpp"
#include "gdlz/languages/goals/world.hpp"

// Scores play against a game of the Game Creation DSL. Conditions are evaluated in a World for all states at
// once, as columns of bits. Each preference is lowered to a temporal formula whose automaton finds its
// matches, and the score counts those. `with_goal` makes that score the reward of a game.
namespace gdlz::goals {

struct Satisfaction {
  std::vector<std::pair<std::string, std::string>> objects;  // by variable
  std::size_t start;
  std::size_t end;
  std::optional<Rational> measure;
};

struct ScorePart {
  std::size_t depth;
  std::string text;
  Rational value;
};

// States are numbered from 0.
struct Report {
  Rational score;
  std::vector<ScorePart> parts;                          // how it adds up, each before its own parts
  std::vector<std::vector<Satisfaction>> satisfactions;  // by preference
  std::size_t states = 0;
  std::size_t last = 0;
  bool ended_by_terminal = false;
  std::vector<std::pair<std::size_t, std::size_t>> setup_failures;  // first and last state of each
  bool setup_was_met = true;
};

Report score(const Goal& goal, World& world, const Budget& budget = {});

std::string plot_timeline(const Goal& goal, const Report& report);

// A preference as a formula in GDLZ's syntax. Only `forall-sequence` needs the world; asking for it may throw
// Error.
std::string lower(const Goal& goal, const Preference& preference, const std::function<World&()>& world);

// The game played for the goal. Its state has the goal's progress too, and every agent's reward is the score.
std::shared_ptr<const Model> with_goal(std::shared_ptr<const Model> game, Goal goal, Diagnostics& warnings);

}  // namespace gdlz::goals
