#pragma once

#include "gdlz/analysis/smt/solver.hpp"
#include "matrix.hpp"

namespace gdlz::expectation {

using Choices = std::array<std::vector<std::size_t>, 2>;

// Solves the part of a matrix game in which each side has only these choices.
MatrixSolution solve_linear_program(smt::Solver& z3, const Matrix& matrix, const Choices& choices);

}  // namespace gdlz::expectation
