#pragma once

#include "games.hpp"
#include "gdlz/analysis/search/sharing.hpp"

// All that `explore`, `verify` and `solve` find, as text to compare.
namespace gdlz::test {

std::string explored(const Game& game, const SearchOptions& options, const Sharing& sharing);
std::string verified(Game& game, const std::string& formula, const SearchOptions& options,
                     const Sharing& sharing);
std::string solved(const Game& game, const SearchOptions& options, const Sharing& sharing);

}  // namespace gdlz::test
