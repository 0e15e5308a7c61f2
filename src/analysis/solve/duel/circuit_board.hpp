#pragma once

#include "lookahead.hpp"
#include "positions.hpp"

namespace gdlz::duel {

// A game whose positions are the facts of a circuit, compiled for each turn.
struct CircuitBoard final : Board {
  CircuitBoard(const Model& game, const Circuit& rules, Outcomes& met, native::Processor processor,
               const Budget& budget);

  std::unique_ptr<Positions> positions() const override;

  const Model& model;
  const Circuit& circuit;
  Outcomes& outcomes;
  std::vector<Turn> turns;
  std::size_t plane_words;
  std::size_t legal_words = 0;
  std::vector<Lookahead> lookaheads;  // by turn
  std::vector<Row> first_agents;      // by turn: that agent's choices
  std::array<Outcome, 2> triumphant;  // by winner

 private:
  Triumph triumph_of(Agent winner);
};

}  // namespace gdlz::duel
