#pragma once

#include "gdlz/circuit/network.hpp"
#include "gdlz/model/model.hpp"

namespace gdlz::circuit {

// A ground game. The network's inputs are the propositions, then each agent's choices.
struct Circuit {
  struct Choice {
    std::size_t action;
    Signal legal;
    Signal chosen;
  };
  struct Goal {
    std::string value;
    Signal holds;
  };

  Network network;
  State initial;
  Signal terminal = low;
  Signals next;                                   // by proposition
  std::vector<std::vector<Choice>> choices;       // by agent
  std::vector<std::vector<Goal>> goals;           // by agent
  std::unordered_map<Signal, std::string> names;  // of some gates, for people

  Signals legal_signals() const;
  Signals goal_signals() const;
};

// What runs a circuit on many states at once.
enum class Processor : std::uint8_t { Avx512, Avx2, Interpreter };
bool is_available(Processor processor);
Processor best_processor();

// The reward of an agent for whom these goals hold. Throws Error unless there is one, and it is an integer.
Integer sole_goal(const Model& model, View state, Agent agent, const std::vector<std::string>& values);

struct Match {
  RowList states;
  std::vector<Integer> rewards;  // none if it was cut off
};

class CircuitModel : public Model {
 public:
  CircuitModel(std::shared_ptr<Formulas> formulas, Circuit circuit, Processor processor);
  ~CircuitModel() override;

  const Circuit& circuit() const { return circuit_; }

  const State& initial() const override { return circuit_.initial; }
  bool terminal(View state) const override;
  bool wins(View state, Agent agent) const override;
  Integer reward(View state, Agent agent) const override;
  void legal(View state, Agent agent, ActionSet& actions) const override;
  State update(View state, View move) const override;
  std::unique_ptr<Engine> engine() const override;

  // What each lane goes through in `count` random matches from each start.
  std::vector<Match> trace(const RowList& starts, std::uint64_t count, std::uint64_t max_steps,
                           Random& random) const;

 private:
  struct Compiled;
  std::vector<std::string> goal_values(View state, Agent agent) const;

  Circuit circuit_;
  std::unique_ptr<Compiled> compiled_;
};

}  // namespace gdlz::circuit
