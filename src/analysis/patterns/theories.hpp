#pragma once

#include "gdlz/analysis/patterns/theory.hpp"
#include "pattern.hpp"

namespace gdlz::patterns {

// Each throws NoPattern where its method fails. Their budgets have a timeout.

// One pattern for each phase.
std::unique_ptr<Theory> theory_of_whole(Modeller& modeller, const RuleSet& rules, const Budget& budget);
// For an impartial game that the last mover wins: a pattern for the Grundy values of each of its parts, or if
// it has one part, for its lost positions.
std::unique_ptr<Theory> theory_of_sum(Modeller& modeller, bool with_grundy, const RuleSet& rules,
                                      const Budget& budget);
// For such a game on propositions that moves use up: the Grundy values of the pieces into which it falls.
std::unique_ptr<Theory> theory_of_pieces(TurnReader& reader, const Impartial& game, const Model& model,
                                         View start, const Budget& budget);

}  // namespace gdlz::patterns
