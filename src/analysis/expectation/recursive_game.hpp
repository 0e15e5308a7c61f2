#pragma once

#include "matrix_game.hpp"
#include "values.hpp"

namespace gdlz::expectation {

struct MixedPlay {
  Bounds value;
  std::array<Fractions, 2> mixes;  // of Max, which guarantees the lower bound, and of Min
};

// For each state of a cyclic component with simultaneous moves, given the values beyond it. Such values can
// be irrational, so the bounds may stay `tolerance` apart, or more if it gives up.
std::vector<MixedPlay> solve_recursive_game(const Stakes& stakes, std::span<const StateId> states,
                                            const FractionTable& beyond, const Fraction& tolerance,
                                            ArenaBuilder& builder, MatrixSolver& solver);

}  // namespace gdlz::expectation
