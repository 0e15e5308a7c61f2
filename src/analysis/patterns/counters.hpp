#pragma once

#include "gdlz/analysis/patterns/theory.hpp"

namespace gdlz::patterns {

// Some games tell the turn by a count of the moves, as in `ply % 2 = 0`. Where nothing else reads that
// variable, the game is the same with the count kept at 0 and 1, which the other methods take for a marker of
// the turn. Gives the theory that `find` has for that game, or null if there is no such counter.
std::unique_ptr<Theory> theory_without_counters(
    const Model& model, View start, const std::function<std::unique_ptr<Theory>(const Model&, View)>& find);

}  // namespace gdlz::patterns
