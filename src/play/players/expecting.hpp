#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/play/players/player.hpp"

namespace gdlz {

// For a try at solving on the state graph. The steps after the search take time in proportion to the graph,
// so its size is bounded too.
SearchOptions solving_options(const PlayerOptions& options, double seconds);

// The solver for a game with chance. It is never asked for a move of chance.
std::unique_ptr<Player> expecting_player(const Model& model, const PlayerOptions& options);

}  // namespace gdlz
