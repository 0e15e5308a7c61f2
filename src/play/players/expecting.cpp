#include "expecting.hpp"

namespace gdlz {

std::unique_ptr<Player> expecting_player(const Model& model, const PlayerOptions& options) {
  return mcts_player(model, options);
}

}  // namespace gdlz
