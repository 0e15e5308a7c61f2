#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

using StateId = std::uint32_t;

// The states that can be reached from the end of a path, with an edge for each joint action.
class StateGraph {
 public:
  StateGraph(const Path& prefix, const SearchOptions& options);
  ~StateGraph();
  StateGraph(const StateGraph&) = delete;
  StateGraph& operator=(const StateGraph&) = delete;

  const Model& model() const { return prefix_.model(); }
  const Budget& budget() const { return budget_; }
  std::size_t size() const { return terminal_.size(); }
  std::size_t transitions() const { return first_edge_.back(); }
  StateId root() const { return root_; }
  std::optional<StateId> find(View state) const;
  State state(StateId id) const;

  bool terminal(StateId id) const { return terminal_[id] != 0; }
  // By the number of the joint action. None in a terminal state, or where an agent cannot move.
  std::span<const StateId> successors(StateId id) const {
    return {edges_.data() + first_edge_[id], edges_.data() + first_edge_[id + 1]};
  }
  // How many actions each agent has.
  std::span<const std::uint32_t> choices(StateId id) const {
    return std::span(choices_).subspan(id * model().agents(), model().agents());
  }

  // The strongly connected components, each after all that it leads to.
  struct Component {
    std::span<const StateId> states;
    bool cyclic;
  };
  void for_each_component(const std::function<void(const Component&)>& visit) const;

  // The prefix and a shortest way on to a wanted state, which does not depend on the numbering of states.
  std::optional<Path> shortest_path(const std::function<bool(StateId)>& wanted) const;
  // Extends a path that ends in the graph by at least one move, if that can reach a wanted state.
  bool extend(Path& path, const std::function<bool(StateId)>& wanted) const;

 private:
  class Index;

  void add_edges(const SearchOptions& options);
  void find_components();

  Path prefix_;
  Budget budget_;
  std::unique_ptr<Index> index_;
  StateId root_ = 0;
  std::vector<std::uint8_t> terminal_;
  std::vector<std::uint32_t> choices_;
  std::vector<std::size_t> first_edge_;
  boost::container::vector<StateId> edges_;
  std::vector<StateId> by_component_;
  std::vector<StateId> component_ends_;
};

}  // namespace gdlz
