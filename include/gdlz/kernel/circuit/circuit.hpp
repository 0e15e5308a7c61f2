#pragma once

#include <string>
#include <unordered_map>

#include "gdlz/kernel/circuit/coding.hpp"
#include "gdlz/kernel/circuit/network.hpp"
#include "gdlz/kernel/native/processor.hpp"

// Ground games as Boolean networks, run bit-sliced: each match or state is one lane of a vector. A circuit is
// specialised for each phase of its turn cycle, mapped to gates of two or three inputs, and run by
// kernel/native. CircuitModel offers it as a Model.
namespace gdlz::circuit {

using native::Processor;

// A ground game. The network's inputs are the facts, then each agent's choices, of which it makes exactly
// one.
struct Circuit {
  struct Choice {
    std::size_t action;
    Signal legal;
    Signal chosen;
    std::vector<Integer> arguments;

    Action whole() const { return {action, {arguments.begin(), arguments.end()}}; }
  };
  struct Goal {
    std::string value;
    Signal holds;
  };

  Network network;
  State initial;  // as facts
  Signal terminal = low;
  Signals next;                                   // by fact, for a state that is not terminal
  std::vector<std::vector<Choice>> choices;       // by agent
  std::vector<std::vector<Goal>> goals;           // by agent
  std::unordered_map<Signal, std::string> names;  // of some gates, for people

  Coding coding;
  // Where one of these holds, the rules have an error or a variable leaves its range, and only the model can
  // answer. The same goes for the reward of an agent without exactly one goal.
  Signal fault = low;       // `terminal` and the legal choices mean nothing; it reads only facts
  Signal move_fault = low;  // `next` means nothing
  bool keeps_order = true;  // the legal choices stand as Model::legal lists them
  // By agent, to be trusted where it has exactly one goal. Empty if to win is to reach the goal 100.
  Signals wins;
  bool has_sure_goals = false;  // every agent is known to have exactly one goal in every state

  Signals legal_signals() const;
  Signals goal_signals() const;
};

// One random match, as a lane went through it.
struct LaneRecord {
  RowList states;
  std::vector<Integer> rewards;  // none if it was cut off
};

}  // namespace gdlz::circuit
