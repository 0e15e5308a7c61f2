#pragma once

#include <array>

#include "fraction.hpp"

namespace gdlz::expectation {

// Max, side 0, picks a row and Min, side 1, a column at the same time.
using Matrix = std::vector<Fractions>;

struct MatrixSolution {
  Fraction value;
  std::array<Fractions, 2> mixes;
};

inline std::size_t count_choices(const Matrix& matrix, std::size_t side) {
  return side == 0 ? matrix.size() : matrix[0].size();
}

inline const Fraction& entry(const Matrix& matrix, std::size_t side, std::size_t own, std::size_t other) {
  return side == 0 ? matrix[own][other] : matrix[other][own];
}

// What a side's mix gives Max against each of the other side's choices.
inline Fractions results_of(const Matrix& matrix, std::size_t side, const Fractions& mix) {
  Fractions results(count_choices(matrix, 1 - side));
  for (std::size_t own = 0; own < mix.size(); ++own) {
    for (std::size_t other = 0; other < results.size() && mix[own] != 0; ++other)
      results[other] += mix[own] * entry(matrix, side, own, other);
  }
  return results;
}

}  // namespace gdlz::expectation
