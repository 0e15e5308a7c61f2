#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/languages/goals/syntax.hpp"
#include "gdlz/languages/goals/world.hpp"

// Scores play against a game of the Game Creation DSL. The goal is lowered to the kernel's formulas for a
// World, and those are evaluated for all its states at once. playing.hpp makes rules of the same formulas.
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

// Each preference as a formula in GDLZ's syntax, about a game; or with the goal's own names for types, for
// which the rooms give what they know.
std::vector<std::string> preference_formulas(const Goal& goal, const Model& game);
std::vector<std::string> preference_formulas(const Goal& goal, const SourcePtr& rooms);

}  // namespace gdlz::goals
