#pragma once

#include <array>

#include "turns.hpp"

namespace gdlz::patterns {

// A game in which two agents alternate, and have the same moves.
struct Impartial {
  std::array<Assignment, 2> markers;  // of each agent's turn
  Turn turn;                          // either's, without the effects on the markers
  bool last_mover_wins = false;       // as far as the rules plainly say so
  bool wins_only_at_end = false;

  // Nothing in a state that has neither's markers.
  std::optional<Agent> mover_in(const Model& model, View state) const;
};

// Compares the rules of the two turns. Nothing if they differ, or do not alternate.
std::optional<Impartial> as_impartial(TurnReader& reader, const Model& model, View state,
                                      Relaxation& relaxation);

bool holds_in(const Assignment& values, const Model& model, View state);

// Each agent's reward for a loss and for a win. Throws NoPattern unless the turns' rewards follow from who
// wins.
using Prizes = std::array<std::array<Integer, 2>, 2>;
Prizes prizes_of(TurnReader& reader, const RuleSet& rules, std::span<const Assignment> turns);

}  // namespace gdlz::patterns
