#pragma once

#include "gdlz/analysis/search/state_graph.hpp"

// Solves games on their state graph: values, best moves, and `can_force` (strategies.hpp). It works by
// backward induction over the strongly connected components, iterating to a fixed point within a cyclic one,
// or on several ranks by retrograde analysis.
namespace gdlz {

class Guarantees;

// Best play in every state that can follow a path. An agent's value is the reward that it can
// guarantee when all the others play against it. On several ranks, its calls are collective.
class Solution {
 public:
  // Whether the moves to the end are counted exactly where states repeat, which `line` needs.
  enum class Lengths : std::uint8_t { Rough, Exact };

  Solution(const Path& path, const SearchOptions& options, Lengths lengths = Lengths::Rough,
           const Sharing& sharing = {});
  ~Solution();
  Solution(const Solution&) = delete;
  Solution& operator=(const Solution&) = delete;

  const GameGraph& graph() const { return *graph_; }
  // What endless play is worth.
  const Integer& draw() const { return draw_; }

  // These take states of the graph.
  const Integer& value(View state, Agent agent) const;
  // The actions after which the agent can still guarantee its value.
  std::vector<Action> best(View state, Agent agent) const;
  // Those of them that gain soonest or lose latest. Play by these never goes round in circles for a gain.
  std::vector<Action> preferred(View state, Agent agent) const;

  // The path, and then moves that keep every agent's value. Whoever is ahead hurries, and the others delay.
  // If best play cannot end, it stops where a state comes again.
  Path line(Path path) const;

 private:
  std::vector<std::size_t> sound_moves(View state) const;
  std::size_t move_under(Agent leader, View state) const;
  void go_on_without_a_leader(Path& path) const;
  std::vector<Action> select(View state, Agent agent, bool by_speed) const;

  std::unique_ptr<GameGraph> graph_;
  Integer draw_;
  std::vector<Integer> levels_;  // all rewards, in rising order
  std::vector<Guarantees> guarantees_;
};

// For each state, whether the agent can force the game to end with its win.
std::vector<bool> forced_wins(const GameGraph& graph, Agent agent);
// The same for the root.
bool can_force_a_win(const GameGraph& graph, Agent agent);

}  // namespace gdlz
