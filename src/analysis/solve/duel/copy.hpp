#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"

namespace gdlz::duel {

using circuit::Circuit;
using circuit::high;
using circuit::inverse;
using circuit::low;
using circuit::Network;
using circuit::node_of;
using circuit::Signal;
using circuit::Signals;

// Writes parts of a network into another, with signals of that one for its inputs. Constants are folded.
class Copy {
 public:
  enum class Gates : std::uint8_t {
    AsTheyAre,
    Flat,  // an AND takes in the ANDs below it, so that the order in which they were nested is lost
  };

  // An input that is not given is false.
  Copy(const Network& from, Network& to, const Signals& first_inputs, Gates gates = Gates::AsTheyAre);

  // Before anything that reads it is copied. It may also be a gate.
  void give(Signal signal, Signal value) { copies_[node_of(signal)] = value ^ (signal & 1U); }
  Signal operator()(Signal signal);
  Signals operator()(Signals signals);

 private:
  const Network& from_;
  Network& to_;
  Gates gates_;
  Signals copies_;  // by node
};

// Inputs 0..count-1.
Signals first_inputs(std::size_t count);
// A constant for each fact.
Signals constants_of(View facts, std::size_t count);
// Both agents' choices, the first agent's first.
std::vector<const Circuit::Choice*> all_choices(const Circuit& circuit);
// What tells the ends of play apart: all goals, and then whether each agent wins.
Signals ending_signals(const Circuit& circuit);

}  // namespace gdlz::duel
