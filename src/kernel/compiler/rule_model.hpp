#pragma once

#include "gdlz/kernel/logic/analysis.hpp"
#include "gdlz/kernel/model/model.hpp"
#include "programs.hpp"

namespace gdlz {

// The model of a rule set. Each question goes to a compiled program, and to the Evaluator when that gives up.
class RuleModel final : public Model {
 public:
  RuleModel(std::shared_ptr<Formulas> formulas, RuleSet rules, native::Backend backend);

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return holds(programs_.terminal, analysis_->terminal, {state}); }
  bool wins(View state, Agent agent) const override {
    return holds(programs_.agents[agent].wins, analysis_->wins[agent], {state});
  }
  Integer reward(View state, Agent agent) const override;
  void legal(View state, Agent agent, ActionSet& actions) const override;
  State update(View state, View move) const override;

  std::unique_ptr<Engine> engine() const override;
  Predicate predicate(Expr formula) const override;
  const RuleSet* rules() const override { return &rules_; }

 private:
  bool is_plain(View state) const { return state.size() == layout().state_width(); }
  bool holds(const compiled::Program& program, Expr formula, const Step& step) const;
  State initial_state() const;
  void complete_initial_rule();
  bool compiled_legal(View state, Agent agent, ActionSet& actions) const;
  State exact_update(View state, View move) const;

  RuleSet rules_;
  std::unique_ptr<Analysis> analysis_;
  State initial_;
  compiled::Target target_;
  compiled::Programs programs_;
};

}  // namespace gdlz
