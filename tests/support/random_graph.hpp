#pragma once

#include <cstdint>
#include <string>

namespace gdlz::test {

// A GDLZ game on a random graph, for agents A and B, with `place` for the number of the state. Depending on
// the seed it has cycles, dead ends, simultaneous moves, an agent without a move, and integers beyond a word.
std::string random_graph_game(std::uint64_t seed);
// A formula about such a game.
std::string random_graph_formula(std::uint64_t seed);

}  // namespace gdlz::test
