#include "line.hpp"

#include <fmt/format.h>

namespace gdlz {

Path winning_line(Path path, Agent winner,
                  const std::function<std::optional<Action>(const Path&)>& winning_move,
                  const Budget& budget) {
  constexpr std::size_t most_moves = 100'000;
  const Model& model = path.model();
  Random random(0);
  for (const std::size_t first = path.length(); !path.complete();) {
    budget.check_time();
    if (path.length() - first == most_moves)
      throw LimitReached(fmt::format("{} wins, but the line has more than {} moves",
                                     model.signature().names[winner], most_moves));
    const std::optional<Action> winning = winning_move(path);
    Move move = model.layout().blank_move();
    for (const Agent agent : {0U, 1U}) {
      model.layout().set_action(move, agent,
                                agent == winner && winning
                                    ? *winning
                                    : model.legal_actions(path.last_state(), agent).sample(random));
    }
    path.play(move);
  }
  return path;
}

}  // namespace gdlz
