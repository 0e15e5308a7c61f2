#pragma once

#include "gdlz/kernel/model/model.hpp"
#include "gdlz/languages/goals/syntax.hpp"

namespace gdlz::goals {

// A game that has no rules to amend, with the goal's rules run beside it. Throws BeyondRules.
std::shared_ptr<const Model> beside_goal(std::shared_ptr<const Model> game, const Goal& goal);

// For a goal that is beyond rules: a state has the whole path to it, which is scored as a trace is.
std::shared_ptr<const Model> with_history(const std::shared_ptr<const Model>& game, const Goal& goal);

}  // namespace gdlz::goals
