#pragma once

// Questions about the graph of a game with two agents besides chance.

#include "fraction.hpp"
#include "gdlz/analysis/solve/endings.hpp"

namespace gdlz::expectation {

// The sum of the rewards, if every ending has the same.
std::optional<Fraction> constant_sum(const StateGraph& graph, const Endings& endings);
// For a game without one: an error that shows two endings.
Error varying_sum(const StateGraph& graph, const Endings& endings);

// Whether the two never both have a choice.
bool is_played_in_turns(const StateGraph& graph);

}  // namespace gdlz::expectation
