#pragma once

#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

// A way in which a game is not well formed.
struct Defect {
  std::string kind;  // endless, no_move, dead_end, reward or cannot_win
  std::string message;
  std::optional<Path> path;  // a shortest one that shows it
};

struct Exploration {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t terminal = 0;
  std::optional<Integer> paths;  // the complete ones, unless a cycle makes them endless
  std::uint64_t dead_ends = 0;   // states that reach no terminal one
  std::vector<Defect> defects;
};

Exploration explore(const GameGraph& graph);
// The same, without a graph where a census will do, which takes far less memory.
Exploration explore(const Model& model, const SearchOptions& options, const Sharing& sharing = {});

// The graph in Graphviz's language, each state coloured by who can force a win from it.
std::string to_dot(const StateGraph& graph);

}  // namespace gdlz
