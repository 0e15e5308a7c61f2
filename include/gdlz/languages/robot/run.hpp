#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/language.hpp"
#include "gdlz/languages/robot/world.hpp"

// The robot language of Flipper, in which a robot moves and carries items on a grid. A program is parsed to a
// tree and interpreted, with breadth-first search for routes; `strict` and `possible` try a statement and
// roll it back as needed. A run's moves are a path of the world's Model (world.hpp).
namespace gdlz::robot {

struct Run {
  Scene scene;
  std::vector<Point> route;  // from where it started
  std::string moves;         // a path of the world's model
  Diagnostics failures;      // the first of each unrealizable step

  bool is_realizable() const { return failures.empty(); }
};

// Each statement and each move counts as a state of the budget.
Run run(const SourcePtr& program, const World& world, const Scene& start, Diagnostics& warnings,
        const Budget& budget = {});
void check_program(const SourcePtr& program, const World& world, Diagnostics& warnings);

// Worlds, which are games, and programs, which are not.
std::vector<Language> languages();

}  // namespace gdlz::robot
