#pragma once

#include <array>

#include "gdlz/analysis/expectation/worth.hpp"
#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

// A chance for each legal action.
using MixedAction = std::vector<std::pair<Action, Rational>>;

// The value of a game between two agents whose rewards have a constant sum, and how each begins a strategy
// that guarantees it. Endless play is worth half the sum.
struct Equilibrium {
  std::array<Worth, 2> values;
  std::array<MixedAction, 2> strategies;
  std::string method;
};

// Throws Error unless the model has two agents besides chance.
void require_two_agents(const Model& model);
// For the root of the graph. Throws Error if the sum is not constant.
Equilibrium find_equilibrium(const StateGraph& graph);

}  // namespace gdlz
