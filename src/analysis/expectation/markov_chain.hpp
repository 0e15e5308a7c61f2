#pragma once

#include "arena.hpp"
#include "effort.hpp"

namespace gdlz::expectation {

// Fills in the expected value of each node, given those of the exits, when Max and Min take the chosen edges.
void evaluate_chain(const Arena& arena, const std::vector<EdgeId>& chosen, const Fraction& endless,
                    Fractions& values, Effort& effort);

}  // namespace gdlz::expectation
