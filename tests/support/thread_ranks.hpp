#pragma once

#include "gdlz/analysis/search/ranks.hpp"

namespace gdlz::test {

// Runs `work` on so many ranks, each of them a thread. Gives the first rank's result, or the message of what
// stopped it. Ranks must share nothing, so each loads its own game.
std::string on_ranks(std::size_t count, const std::function<std::string(Ranks&)>& work);

}  // namespace gdlz::test
