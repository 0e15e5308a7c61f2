#pragma once

#include "circuit_choice.hpp"
#include "gdlz/kernel/circuit/source.hpp"
#include "gdlz/kernel/logic/analysis.hpp"

namespace gdlz {

// The model of a rule set. Each question goes to a compiled program, and to the Evaluator when that gives up.
class RuleModel final : public Model, public circuit::CircuitSource {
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

  std::unique_ptr<Engine> engine() const override { return choice_.engine(); }
  const circuit::Circuit* find_circuit() const override { return choice_.circuit(); }
  std::unique_ptr<Engine> engine_for_matches(const circuit::Workload& workload) const override {
    return choice_.engine_for_matches(workload);
  }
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
  compiled::CircuitChoice choice_;  // last, since it may ask the model questions as it is made
};

}  // namespace gdlz
