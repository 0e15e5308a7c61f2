#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz::circuit {

class Plans;

// An engine that may run a circuit, with a state or a match in each lane.
class LaneEngine : public Engine {
 public:
  using Engine::Engine;

  // As `expand`, for a caller to whom the order of a state's successors does not matter.
  virtual void expand_in_any_order(const RowList& states, Expansion& expansion) = 0;
  // True only if Model::rewards would throw for none of these terminal states.
  virtual bool vouches_for_rewards(const RowList& states) = 0;
};

// The code of a model's circuit, which the engines of all threads share. Both must outlive it. The code for
// matches and that for expansion are each made by the first call that needs them, even a call without states.
class CircuitCode {
 public:
  CircuitCode(const Model& model, const Circuit& circuit, Processor processor);
  ~CircuitCode();

  // `exact` takes over the states and matches for which the circuit has a fault or no code.
  std::unique_ptr<LaneEngine> engine(std::unique_ptr<Engine> exact) const;
  // What each lane goes through in random matches from each start.
  std::vector<LaneRecord> trace(const RowList& starts, const PlayoutOptions& options, Random& random) const;

 private:
  const Model& model_;
  const Circuit& circuit_;
  std::unique_ptr<Plans> plans_;
};

}  // namespace gdlz::circuit
