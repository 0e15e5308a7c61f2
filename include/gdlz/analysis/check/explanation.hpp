#pragma once

#include "gdlz/kernel/temporal/path_check.hpp"

namespace gdlz {

struct LabelledFormula {
  Expr formula;
  std::optional<Stages> stages;  // nothing if it has no value without the guards around it
};

// Algorithm 1's table: the subformulas as written, each after its own. A small quantifier shows its
// instances.
std::vector<LabelledFormula> label_subformulas(const Path& path, Expr formula, const StrategyOracle& oracle);

// Why the formula has the value that it has at a stage, down to the values of indices and terms.
std::vector<std::string> reasons(const Path& path, Expr formula, std::size_t stage,
                                 const StrategyOracle& oracle);

// Whether the answer, at one stage or at all, would be the other one if X were strong, as in some LTLf tools.
bool hangs_on_weak_x(const Path& path, Expr formula, std::optional<std::size_t> stage,
                     const StrategyOracle& oracle);

}  // namespace gdlz
