#pragma once

#include "gdlz/kernel/logic/simplifier.hpp"
#include "gdlz/kernel/model/evaluator.hpp"
#include "gdlz/kernel/temporal/columns.hpp"

namespace gdlz {

// A truth value for each stage of a path.
using Stages = Column;

// Evaluates a formula anew only at the stages where a word that it reads has changed.
class PathRecording final : public Recording {
 public:
  explicit PathRecording(const Path& path, StrategyOracle oracle = {})
      : path_(path), oracle_(std::move(oracle)), simplifier_(path.model().formulas()) {}

  Truths read(Expr formula, const Bindings& bindings, Window window) override;
  bool reads_whole(Expr formula) const override;
  // Simplified, with its bindings in place.
  Expr closed(Expr expression, const Bindings& bindings);

 private:
  const Path& path_;
  StrategyOracle oracle_;
  Simplifier simplifier_;
};

// Algorithm 1, with the temporal operators: each subformula is labelled once, at all stages together.
Stages check_path(const Path& path, Expr formula, const StrategyOracle& oracle = {});

std::optional<std::size_t> first_false(const Stages& stages);

// Model::predicate for a formula that may hold `can_force`.
Predicate predicate_of(const Model& model, Expr simplified, const StrategyOracle& oracle);

}  // namespace gdlz
