#pragma once

#include "gdlz/kernel/temporal/path_check.hpp"

namespace gdlz::cli {

// "holds at all 4 stages", or "fails at stage 2 (false at 1 of 4 stages)".
std::string show_truth(const Path& path, const Stages& stages);
// Algorithm 1's table, for the stages around one.
std::string show_subformulas(const Path& path, Expr formula, std::size_t stage, const StrategyOracle& oracle);
std::string show_reasons(const Path& path, Expr formula, std::size_t stage, const StrategyOracle& oracle);

}  // namespace gdlz::cli
