#include "gdlz/kernel/temporal/path_check.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {
namespace {

class Labelling {
 public:
  Labelling(const Path& path, const StrategyOracle& oracle)
      : path_(path), oracle_(oracle), stages_(path.length() + 1) {}

  const Stages& of(Expr formula) {
    if (const auto found = labels_.find(formula); found != labels_.end()) return found->second;
    Stages label = formula->has(uses::temporal) ? composed(formula) : step_by_step(formula);
    return labels_[formula] = std::move(label);
  }

  // Evaluates only what the formula's value depends on, from left to right.
  Stages on_demand(Expr formula) const {
    Evaluator evaluator(path_, oracle_);
    return each_stage([&](std::size_t stage) {
      try {
        return evaluator.truth(formula, stage);
      } catch (const Error& error) {
        throw error.with_note({}, fmt::format("this was met in checking stage {}", stage));
      }
    });
  }

 private:
  template <class Truth>
  Stages each_stage(Truth truth) const {
    Stages label(stages_);
    for (std::size_t stage = 0; stage < stages_; ++stage) label[stage] = truth(stage);
    return label;
  }

  Stages step_by_step(Expr formula) const {
    const Predicate holds = predicate_of(path_.model(), formula, oracle_);
    return each_stage([&](std::size_t stage) { return holds(path_.step(stage)); });
  }

  Stages composed(Expr formula) {
    switch (formula->kind) {
      case Kind::Not: return ~of(formula->last());
      case Kind::Iff: return ~(of((*formula)[0]) ^ of((*formula)[1]));
      case Kind::And:
      case Kind::Or: {
        Stages label = of((*formula)[0]);
        for (Expr part : formula->operands.subspan(1))
          formula->is(Kind::And) ? label &= of(part) : label |= of(part);
        return label;
      }
      case Kind::Next:
      case Kind::StrongNext: return (of(formula->last()) >> 1).set(stages_ - 1, formula->is(Kind::Next));
      case Kind::Eventually: return until(~Stages(stages_), of(formula->last()));
      case Kind::Always: return ~until(~Stages(stages_), ~of(formula->last()));
      case Kind::Until: return until(of((*formula)[0]), of((*formula)[1]));
      case Kind::Release: return ~until(~of((*formula)[0]), ~of((*formula)[1]));
      default: return on_demand(formula);
    }
  }

  Stages until(const Stages& holding, Stages reached) const {
    for (std::size_t stage = stages_ - 1; stage-- > 0;)
      reached[stage] |= holding[stage] && reached[stage + 1];
    return reached;
  }

  const Path& path_;
  const StrategyOracle& oracle_;
  std::size_t stages_;
  std::unordered_map<Expr, Stages> labels_;
};

}  // namespace

Stages check_path(const Path& path, Expr formula, const StrategyOracle& oracle) {
  Expr simplified = Simplifier(path.model().formulas()).simplify(formula);
  Labelling labelling(path, oracle);
  try {
    return labelling.of(simplified);
  } catch (const Error&) {
    // A guard may keep the formula from ever needing the part that failed.
    return labelling.on_demand(simplified);
  }
}

std::optional<std::size_t> first_false(const Stages& stages) {
  const std::size_t stage = (~stages).find_first();
  return stage != Stages::npos ? std::optional(stage) : std::nullopt;
}

Predicate predicate_of(const Model& model, Expr simplified, const StrategyOracle& oracle) {
  if (!simplified->has(uses::strategy)) return model.predicate(simplified);
  return [&model, simplified, oracle](const Step& step) {
    Evaluator evaluator(model, step);
    evaluator.set_oracle(oracle);
    return evaluator.truth(simplified);
  };
}

}  // namespace gdlz
