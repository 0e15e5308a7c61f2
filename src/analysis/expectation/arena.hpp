#pragma once

#include <ranges>
#include <unordered_map>

#include "fraction.hpp"
#include "stage.hpp"

namespace gdlz::expectation {

using NodeId = std::uint32_t;
using EdgeId = std::uint32_t;
enum class Mover : std::uint8_t { Max, Min, Chance, Exit };

inline Mover rival_of(Mover mover) { return mover == Mover::Max ? Mover::Min : Mover::Max; }

// One component of a state graph as a game in which one side moves at a time. Its first nodes are the
// component's states, in their order. An exit stands for a state beyond, whose value is known.
struct Arena {
  struct Place {
    Mover mover = Mover::Exit;
    EdgeId first = 0;
    EdgeId end = 0;
  };

  std::vector<Place> places;
  std::vector<NodeId> targets;                    // by edge
  std::unordered_map<NodeId, Fractions> chances;  // by edge of the node, where they are not all the same
  std::vector<std::pair<NodeId, StateId>> exits;

  NodeId size() const { return static_cast<NodeId>(places.size()); }
  Mover mover(NodeId node) const { return places[node].mover; }
  auto edges(NodeId node) const { return std::views::iota(places[node].first, places[node].end); }
  std::span<const NodeId> successors(NodeId node) const {
    return std::span(targets).subspan(places[node].first, places[node].end - places[node].first);
  }
};

// Makes arenas for the components of one graph.
class ArenaBuilder {
 public:
  using Nodes = std::vector<NodeId>;

  explicit ArenaBuilder(const StateGraph& graph) : graph_(graph) {}

  // A state is a node of Max with an edge for each row of its stage, after which Min picks a column.
  Arena arena_of(std::span<const StateId> states, Stage& stage);

  // Or else: begin, define each state, and finish.
  void begin(std::span<const StateId> states);
  void define(NodeId node, Mover mover, const Nodes& successors, const Fractions& chances = {});
  NodeId add(Mover mover, const Nodes& successors, const Fractions& chances = {});
  NodeId add_cell(std::span<const StateId> outcomes);
  Arena finish();

 private:
  NodeId node_of(StateId id);

  const StateGraph& graph_;
  std::span<const StateId> states_;
  Nodes nodes_;  // by state: its node plus 1, or 0
  Nodes outcomes_;
  Arena arena_;
};

// Where one side can keep play for ever, whatever the other side and chance do.
struct Trap {
  static constexpr EdgeId none = ~EdgeId{0};

  std::vector<bool> holds;
  // For a candidate of the other side that is not held: an edge by which it has a chance to get out.
  std::vector<EdgeId> way_out;

  // The largest trap among the candidates, when both sides keep to the allowed edges.
  Trap(const Arena& arena, Mover keeper, const std::function<bool(NodeId)>& is_candidate,
       const std::function<bool(NodeId, EdgeId)>& is_allowed);
};

}  // namespace gdlz::expectation
