#pragma once

#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

// The distinct reward lists of a graph's terminal states, and which one each state has.
struct Endings {
  std::vector<std::vector<Integer>> outcomes;
  std::vector<std::uint32_t> outcome_of;
  Integer draw;  // what endless play is worth to each agent

  // Throws Error, with the way there, for the nearest state in which the game cannot go on or gives no
  // reward.
  explicit Endings(const GameGraph& graph);
};

}  // namespace gdlz
