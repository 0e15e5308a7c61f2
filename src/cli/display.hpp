#pragma once

#include <set>

#include "gdlz/kernel/model/path.hpp"

// States and paths, for people.
namespace gdlz::cli {

// Indented lines. Facts such as cell(2, 3, x) are drawn as a board, and small `heaps` as sticks.
std::string show_state(const Model& model, View state, const std::set<std::size_t>& heaps = {});
std::string show_legal(const Model& model, View state);
// What an agent sees of the move at a stage, such as "left sees: (card ace)".
std::string show_percepts(const Path& path, std::size_t stage, Agent agent);
// "Player1 wins (rewards: Player1 100, Player2 0)"
std::string show_outcome(const Model& model, View state);
// On one line, and cut short in the middle if it is very long.
std::string show_moves(const Path& path);

std::vector<std::string> names_of(const Model& model, const std::vector<Agent>& agents);

}  // namespace gdlz::cli
