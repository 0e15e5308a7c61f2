#pragma once

#include "../duel/lookahead.hpp"
#include "../duel/outcomes.hpp"

namespace gdlz::parts {

// Twice a fact's number, plus 1 if it is false.
using Literal = std::uint32_t;
using Literals = std::vector<Literal>;  // in rising order

struct LocalMove {
  Agent owner = 0;
  Literals needs;
  Literals gives;
};

// A game as moves that each ask for some literals and give some. The agents alternate until one has no move.
struct LocalGame {
  // Throws Unsuited unless the circuit is, gate for gate, such a game.
  LocalGame(const circuit::Circuit& rules, const Budget& budget);

  // Throws Unsuited for a state that the circuit does not cover.
  Row facts_of(View state) const;
  Agent mover_in(View facts) const;

  const circuit::Circuit& circuit;
  std::vector<LocalMove> moves;
  std::array<circuit::Phase, 2> phases;   // by mover
  std::array<duel::Outcome, 2> outcomes;  // by winner
  bool last_mover_wins = true;
};

}  // namespace gdlz::parts
