#pragma once

#include <cstdint>

#include "plain_gdl.hpp"

namespace gdlz::test::gdl {

struct Rulesheet {
  Strata strata;
  std::string text;  // in KIF, with rules and literals shuffled
};

// A game for the roles a and b, with nested terms, negation, `or`, and mutual recursion over what is static,
// over the state and over the moves. Each role always has a move and a goal, but the game may never end.
Rulesheet random_rulesheet(std::uint64_t seed);

}  // namespace gdlz::test::gdl
