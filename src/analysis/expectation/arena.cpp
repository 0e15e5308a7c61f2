#include "arena.hpp"

#include <numeric>

namespace gdlz::expectation {

Arena ArenaBuilder::arena_of(std::span<const StateId> states, Stage& stage) {
  begin(states);
  Nodes rows;
  Nodes cells;
  for (NodeId node = 0; node < states.size(); ++node) {
    stage.load(states[node]);
    rows.clear();
    for (std::size_t row = 0; row < stage.rows(); ++row) {
      cells.clear();
      for (std::size_t column = 0; column < stage.columns(); ++column)
        cells.push_back(add_cell(stage.cell(row, column)));
      rows.push_back(add(Mover::Min, cells));
    }
    define(node, Mover::Max, rows);
  }
  return finish();
}

void ArenaBuilder::begin(std::span<const StateId> states) {
  states_ = states;
  nodes_.resize(graph_.size());
  arena_.places.resize(states.size());
  for (NodeId node = 0; node < states.size(); ++node) nodes_[states[node]] = node + 1;
}

void ArenaBuilder::define(NodeId node, Mover mover, const Nodes& successors, const Fractions& chances) {
  if (arena_.targets.size() + arena_.places.size() + successors.size() >= Trap::none)
    throw LimitReached("the game's cycles have too many moves");
  const auto first = static_cast<EdgeId>(arena_.targets.size());
  arena_.targets.insert(arena_.targets.end(), successors.begin(), successors.end());
  arena_.places[node] = {mover, first, static_cast<EdgeId>(arena_.targets.size())};
  if (!chances.empty()) arena_.chances[node] = chances;
}

NodeId ArenaBuilder::add(Mover mover, const Nodes& successors, const Fractions& chances) {
  if (successors.size() == 1) return successors[0];
  arena_.places.emplace_back();
  define(arena_.size() - 1, mover, successors, chances);
  return arena_.size() - 1;
}

NodeId ArenaBuilder::add_cell(std::span<const StateId> outcomes) {
  outcomes_.clear();
  for (const StateId id : outcomes) outcomes_.push_back(node_of(id));
  return add(Mover::Chance, outcomes_);
}

NodeId ArenaBuilder::node_of(StateId id) {
  if (nodes_[id] == 0) {
    arena_.exits.emplace_back(arena_.size(), id);
    arena_.places.emplace_back();
    nodes_[id] = arena_.size();
  }
  return nodes_[id] - 1;
}

Arena ArenaBuilder::finish() {
  for (const StateId id : states_) nodes_[id] = 0;
  for (const auto& exit : arena_.exits) nodes_[exit.second] = 0;
  return std::exchange(arena_, {});
}

// What is left when the attractor of the other side and chance is taken away, breadth first.
Trap::Trap(const Arena& arena, Mover keeper, const std::function<bool(NodeId)>& is_candidate,
           const std::function<bool(NodeId, EdgeId)>& is_allowed)
    : holds(arena.size()), way_out(arena.size(), none) {
  std::vector<std::pair<NodeId, EdgeId>> edges;
  std::vector<EdgeId> ways_to_stay(arena.size());
  std::vector<EdgeId> starts(arena.size() + 1);
  std::vector<NodeId> freed;
  for (NodeId node = 0; node < arena.size(); ++node) {
    holds[node] = arena.mover(node) != Mover::Exit && is_candidate(node);
    for (const EdgeId edge : arena.edges(node)) {
      if (!holds[node] || (arena.mover(node) != Mover::Chance && !is_allowed(node, edge))) continue;
      edges.emplace_back(node, edge);
      ++ways_to_stay[node];
      ++starts[arena.targets[edge]];
    }
    if (ways_to_stay[node] == 0) holds[node] = false;
    if (!holds[node]) freed.push_back(node);
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::pair<NodeId, EdgeId>> by_target(edges.size());
  for (const auto& entry : edges) by_target[--starts[arena.targets[entry.second]]] = entry;

  for (std::size_t next = 0; next < freed.size(); ++next) {
    for (EdgeId i = starts[freed[next]]; i < starts[freed[next] + 1]; ++i) {
      const auto [node, edge] = by_target[i];
      if (!holds[node] || (arena.mover(node) == keeper && --ways_to_stay[node] > 0)) continue;
      holds[node] = false;
      way_out[node] = edge;
      freed.push_back(node);
    }
  }
}

}  // namespace gdlz::expectation
