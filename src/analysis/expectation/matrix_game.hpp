#pragma once

#include <map>

#include "linear_program.hpp"

namespace gdlz::expectation {

// Solves matrix games exactly, by linear programming where there is no saddle point. Every solution is
// checked against the whole matrix.
class MatrixSolver {
 public:
  explicit MatrixSolver(const Budget& budget) : budget_(budget) {}

  MatrixSolution solve(const Matrix& matrix);

 private:
  MatrixSolution by_growing_supports(const Matrix& matrix);

  const Budget& budget_;
  std::optional<smt::Solver> z3_;
  std::map<Matrix, MatrixSolution> known_;
};

}  // namespace gdlz::expectation
