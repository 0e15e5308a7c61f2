#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/game.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz::patterns {

// Both functions take a claim about single states, in which each `can_force` asks whether one agent can force
// its own win. They give nothing for other claims, and where no pattern is found within `seconds`.

struct ClaimVerdict {
  std::optional<Path> to_violation;  // none if the claim holds in every reachable state
  std::size_t searched = 0;
};

std::optional<ClaimVerdict> decide_claim(const Model& model, Expr claim, double seconds,
                                         const Budget& budget);

struct FamilyVerdict {
  std::optional<std::map<Expr, Integer>> refuting;  // values of the unknown params, if the claim is false
  std::string account;
};

// For all values of the unknown params that satisfy `assumed`. `example` is any one of the games.
std::optional<FamilyVerdict> decide_for_all(const SymbolicRules& rules, const Model& example, Expr assumed,
                                            Expr claim, double seconds, const Budget& budget);

}  // namespace gdlz::patterns
