#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz::circuit {

struct Plan;

// An engine that may run a circuit, with a state or a match in each lane.
class LaneEngine : public Engine {
 public:
  using Engine::Engine;

  // True only if Model::rewards would throw for none of these terminal states.
  virtual bool vouches_for_rewards(const RowList& states) = 0;
};

// The code of a model's circuit, which the engines of all threads share. Both must outlive it.
class CircuitCode {
 public:
  CircuitCode(const Model& model, const Circuit& circuit, Processor processor);
  ~CircuitCode();

  // For one step of a match, on average over the turns.
  std::size_t gates() const;
  // `exact` takes over the states and matches for which the circuit has a fault or no code.
  std::unique_ptr<LaneEngine> engine(std::unique_ptr<Engine> exact) const;
  // What each lane goes through in random matches from each start.
  std::vector<LaneRecord> trace(const RowList& starts, const PlayoutOptions& options, Random& random) const;

 private:
  const Model& model_;
  const Circuit& circuit_;
  std::unique_ptr<Plan> plan_;
};

}  // namespace gdlz::circuit
