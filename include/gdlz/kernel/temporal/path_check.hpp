#pragma once

#include <boost/dynamic_bitset.hpp>

#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz {

// A truth value for each stage of a path.
using Stages = boost::dynamic_bitset<>;

// Algorithm 1, with the temporal operators: each subformula is labelled once, at all stages together.
Stages check_path(const Path& path, Expr formula, const StrategyOracle& oracle = {});

std::optional<std::size_t> first_false(const Stages& stages);

// Model::predicate for a formula that may hold `can_force`.
Predicate predicate_of(const Model& model, Expr simplified, const StrategyOracle& oracle);

}  // namespace gdlz
