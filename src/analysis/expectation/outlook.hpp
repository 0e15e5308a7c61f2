#pragma once

#include "values.hpp"

namespace gdlz::expectation {

// The rows of a state's stage that may be the best.
std::vector<std::size_t> best_rows(Stage& stage, StateId id, const Values& values);

// For the states of a cyclic component that are worth more than endless play: a best row that brings the end
// nearer, so that the others cannot keep play in the component at no cost.
std::unordered_map<StateId, std::size_t> rows_that_gain(const Stakes& stakes, std::span<const StateId> states,
                                                        const Values& values);

}  // namespace gdlz::expectation
