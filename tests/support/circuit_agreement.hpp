#pragma once

#include "gdlz/kernel/model/model.hpp"

namespace gdlz::test {

// How far a game's circuit was compared with its model.
struct CircuitCoverage {
  std::size_t answers = 0;  // states and moves for which the circuit had no fault
  std::size_t faults = 0;
};

// Evaluates the model's circuit gate by gate, in the first so many states that can be reached and for all
// their moves. Throws std::runtime_error where it differs from `exact`, or has no fault though `exact` has an
// error.
CircuitCoverage compare_circuit(const Model& model, const Model& exact, std::size_t most_states);

// For a model that runs on its circuit and a game without errors: its engine must list the model's successors
// in the model's order, and each lane must play a match that `exact` allows. Throws std::runtime_error
// otherwise.
void compare_lanes(const Model& model, const Model& exact, std::size_t most_states);

}  // namespace gdlz::test
