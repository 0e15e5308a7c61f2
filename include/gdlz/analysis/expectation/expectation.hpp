#pragma once

// Solves games with chance on their state graph, one strongly connected component after another. A state on
// no cycle gets its value by expectiminimax, in fractions. For cycles, exact strategy iteration takes turns
// with interval iteration, and the first to finish gives the answer. equilibrium.hpp adds mixed strategies.

#include "gdlz/analysis/expectation/worth.hpp"
#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

struct ExpectationOptions {
  enum class Cycles : std::uint8_t { Quickest, Exactly, ByIntervals };

  Cycles cycles = Cycles::Quickest;
  std::optional<Rational> endless;  // what endless play is worth, if not a draw
};

// Best play in every state of a graph. An agent's value is the expected reward that it can guarantee when the
// other agents play against it, knowing its choice. Nobody knows what chance picks in the same move.
class Expectation {
 public:
  // The graph must outlive it.
  explicit Expectation(const StateGraph& graph, const ExpectationOptions& options = {});
  ~Expectation();
  Expectation(const Expectation&) = delete;
  Expectation& operator=(const Expectation&) = delete;

  std::string method() const;

  // These take an agent that is not chance.
  Worth value(StateId id, Agent agent) const;
  // The actions that keep the value, as far as the error lets one tell.
  std::vector<Action> best(StateId id, Agent agent) const;
  // Those of them by which play never goes round in circles for a gain.
  std::vector<Action> preferred(StateId id, Agent agent);

 private:
  struct Side;

  std::vector<Action> actions_at(StateId id, Agent agent, const std::vector<std::size_t>& positions) const;

  const StateGraph& graph_;
  std::map<Agent, std::unique_ptr<Side>> sides_;
};

}  // namespace gdlz
