#pragma once

#include "arena.hpp"
#include "effort.hpp"

namespace gdlz::expectation {

using ExitValue = std::function<const Fraction&(StateId)>;

// The exact value of each node.
Fractions solve_exactly(const Arena& arena, const ExitValue& exit_value, const Fraction& endless,
                        Effort& effort);

}  // namespace gdlz::expectation
