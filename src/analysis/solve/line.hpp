#pragma once

#include "gdlz/analysis/solve/answer.hpp"

namespace gdlz {

// The path, and then a match that the winner never gives away, but at no proved pace: `winning_move` gives
// its action wherever it has a choice, and the loser plays at random.
Path winning_line(Path path, Agent winner,
                  const std::function<std::optional<Action>(const Path&)>& winning_move,
                  const Budget& budget);

}  // namespace gdlz
