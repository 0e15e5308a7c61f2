#pragma once

#include "gdlz/play/players/player.hpp"

namespace gdlz {

// The solver for a game with chance. It is never asked for a move of chance.
std::unique_ptr<Player> expecting_player(const Model& model, const PlayerOptions& options);

}  // namespace gdlz
