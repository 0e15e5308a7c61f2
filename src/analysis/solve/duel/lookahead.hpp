#pragma once

#include "gdlz/kernel/circuit/phases.hpp"
#include "gdlz/kernel/native/plane_code.hpp"
#include "symmetry.hpp"

namespace gdlz::duel {

// One phase of the turn cycle, and the choices that can be legal in it.
struct Turn {
  circuit::Phase phase;
  std::vector<const Circuit::Choice*> choices;
  std::size_t first_agents = 0;  // how many of them are the first agent's

  std::size_t count_of(Agent agent) const {
    return agent == 0 ? first_agents : choices.size() - first_agents;
  }
  Agent owner_of(std::size_t choice) const { return choice < first_agents ? 0 : 1; }
};

bool fits(const circuit::Phase& phase, View facts);
// In the order in which play goes round.
std::vector<Turn> turns_of(const Circuit& circuit);

// The end with the greatest lead for an agent: a value for each of `ending_signals`. Empty if there is none.
using Triumph = std::vector<bool>;

// Code that makes the children of a position and looks one move beyond them. Each word of a plane is one
// child, and has the same value in all 64 lanes. Signals are packed into a word by masking each with its own
// lane, so the rows need no transposing. The lanes then serve to try 64 replies at once, or 64 more facts.
//
// Its inputs are the facts, the turn's choices, and a mask for each lane.
struct Lookahead {
  Lookahead(const Circuit& circuit, const Turn& now, const Turn& then,
            const std::vector<Symmetry>& symmetries, const std::array<Triumph, 2>& triumphs,
            native::Processor processor);

  // The outputs start with these, and then come the child's facts under each symmetry.
  static constexpr std::size_t fault = 0;
  static constexpr std::size_t terminal = 1;
  static constexpr std::size_t triumph = 2;  // by agent: the replies with which it triumphs
  static constexpr std::size_t images = 4;
  std::size_t legal = 0;   // the choices of the next turn
  std::size_t ending = 0;  // `ending_signals`
  // By agent, where its part starts and ends: the facts of which any one more would give it its best goal.
  std::array<std::size_t, 3> threats{};
  std::size_t outputs = 0;
  std::unique_ptr<native::PlaneCode> code;
};

}  // namespace gdlz::duel
