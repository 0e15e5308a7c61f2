#include "matrix_game.hpp"

#include <numeric>

namespace gdlz::expectation {
namespace {

bool is_better(std::size_t side, const Fraction& a, const Fraction& b) { return side == 0 ? a > b : a < b; }

std::optional<MatrixSolution> saddle_point(const Matrix& matrix) {
  MatrixSolution solution;
  std::array<const Fraction*, 2> assured{};
  for (const std::size_t side : {0U, 1U}) {
    std::size_t best = 0;
    for (std::size_t own = 0; own < count_choices(matrix, side); ++own) {
      const Fraction* worst = &entry(matrix, side, own, 0);
      for (std::size_t other = 1; other < count_choices(matrix, 1 - side); ++other) {
        if (is_better(side, *worst, entry(matrix, side, own, other)))
          worst = &entry(matrix, side, own, other);
      }
      if (own > 0 && !is_better(side, *worst, *assured[side])) continue;
      assured[side] = worst;
      best = own;
    }
    solution.mixes[side].resize(count_choices(matrix, side));
    solution.mixes[side][best] = 1;
  }
  if (*assured[0] != *assured[1]) return {};
  solution.value = *assured[0];
  return solution;
}

}  // namespace

MatrixSolution MatrixSolver::solve(const Matrix& matrix) {
  budget_.check_time();
  if (std::optional<MatrixSolution> pure = saddle_point(matrix)) return std::move(*pure);
  // Many stages differ only by the score so far.
  Matrix shifted = matrix;
  for (Fractions& row : shifted) {
    for (Fraction& value : row) value -= matrix[0][0];
  }
  constexpr std::size_t most_known = 20'000;
  if (known_.size() == most_known) known_.clear();
  auto found = known_.find(shifted);
  if (found == known_.end()) found = known_.emplace(shifted, by_growing_supports(shifted)).first;
  return {found->second.value + matrix[0][0], found->second.mixes};
}

// The double oracle method: solve a part of the game, and add the choices that beat its solution.
MatrixSolution MatrixSolver::by_growing_supports(const Matrix& matrix) {
  constexpr std::size_t first_part = 8;
  if (!z3_) z3_.emplace(budget_);
  Choices choices;
  for (const std::size_t side : {0U, 1U}) {
    choices[side].resize(std::min(first_part, count_choices(matrix, side)));
    std::iota(choices[side].begin(), choices[side].end(), 0);
  }
  while (true) {
    budget_.check_time();
    MatrixSolution solution = solve_linear_program(*z3_, matrix, choices);
    bool is_beaten = false;
    for (const std::size_t side : {0U, 1U}) {
      const Fractions results = results_of(matrix, 1 - side, solution.mixes[1 - side]);
      std::vector<std::size_t> better;
      for (std::size_t own = 0; own < results.size(); ++own) {
        if (!is_better(side, results[own], solution.value)) continue;
        if (std::ranges::count(choices[side], own) > 0)
          throw LimitReached("Z3 gave a mix that is not the best");
        better.push_back(own);
      }
      std::ranges::stable_sort(
          better, [&](std::size_t a, std::size_t b) { return is_better(side, results[a], results[b]); });
      better.resize(std::min(better.size(), choices[side].size() / 2));
      choices[side].insert(choices[side].end(), better.begin(), better.end());
      is_beaten = is_beaten || !better.empty();
    }
    if (!is_beaten) return solution;
  }
}

}  // namespace gdlz::expectation
