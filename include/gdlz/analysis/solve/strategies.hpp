#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz {

// Decides `can_force`, for one thread. It builds the state graph when a formula first needs it, and
// keeps each formula's answers for all states.
StrategyOracle strategy_oracle(const Model& model, const SearchOptions& options);

}  // namespace gdlz
