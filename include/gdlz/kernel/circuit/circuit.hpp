#pragma once

#include <string>
#include <unordered_map>

#include "gdlz/kernel/circuit/network.hpp"
#include "gdlz/kernel/model/layout.hpp"
#include "gdlz/kernel/native/processor.hpp"

// Ground games as Boolean networks, run bit-sliced: each match or state is one lane of a vector. A circuit is
// specialised for each phase of its turn cycle, mapped to gates of two or three inputs, and run by
// kernel/native. CircuitModel offers it as a Model.
namespace gdlz::circuit {

using native::Processor;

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

// One random match, as a lane went through it.
struct LaneRecord {
  RowList states;
  std::vector<Integer> rewards;  // none if it was cut off
};

}  // namespace gdlz::circuit
