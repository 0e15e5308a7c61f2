#pragma once

#include "gdlz/analysis/expectation/equilibrium.hpp"

namespace gdlz {

// Best play from one position, where luck has a part. Its lists by agent leave chance out.
struct ExpectedAnswer {
  std::vector<Agent> winners;  // who can force a win, whatever chance does
  std::vector<Worth> values;
  std::vector<std::vector<Action>> best;  // with mixed strategies, the actions that they use
  std::vector<MixedAction> strategies;    // only if they were asked for
  std::string method;
  std::size_t states = 0;

  Rational error() const;  // the largest
};

// Both are for the end of the path.
ExpectedAnswer solve_with_chance(const Path& path, const SearchOptions& options, const Sharing& sharing = {});
ExpectedAnswer solve_mixed(const Path& path, const SearchOptions& options, const Sharing& sharing = {});

}  // namespace gdlz
