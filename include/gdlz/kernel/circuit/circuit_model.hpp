#pragma once

#include "gdlz/kernel/circuit/source.hpp"

namespace gdlz::circuit {

// The reward of an agent for whom these goals hold. Throws Error unless there is one, and it is an integer.
Integer sole_goal(const Model& model, View state, Agent agent, const std::vector<std::string>& values);

class CircuitModel : public Model, public CircuitSource {
 public:
  CircuitModel(std::shared_ptr<Formulas> formulas, Circuit circuit, Processor processor);
  ~CircuitModel() override;

  const Circuit& circuit() const { return circuit_; }
  const Circuit* find_circuit() const override { return &circuit_; }

  const State& initial() const override { return circuit_.initial; }
  bool terminal(View state) const override;
  bool wins(View state, Agent agent) const override;
  Integer reward(View state, Agent agent) const override;
  void legal(View state, Agent agent, ActionSet& actions) const override;
  State update(View state, View move) const override;
  std::unique_ptr<Engine> engine() const override;

  // What each lane goes through in `count` random matches from each start.
  std::vector<LaneRecord> trace(const RowList& starts, std::uint64_t count, std::uint64_t max_steps,
                                Random& random) const;

 private:
  struct Compiled;
  std::vector<std::string> goal_values(View state, Agent agent) const;

  Circuit circuit_;
  std::unique_ptr<Compiled> compiled_;
};

}  // namespace gdlz::circuit
