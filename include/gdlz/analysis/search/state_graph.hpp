#pragma once

#include "gdlz/analysis/search/game_graph.hpp"

namespace gdlz {

// The whole graph in one process. Its algorithms pass once over the strongly connected components.
class StateGraph final : public GameGraph {
 public:
  // It shares only with later runs.
  StateGraph(const Path& prefix, const SearchOptions& options, const Sharing& sharing = {});
  ~StateGraph() override;

  StateId root() const { return root_; }
  // By the number of the joint action.
  std::span<const StateId> successors(StateId id) const {
    return {edges_.data() + first_edge_[id], edges_.data() + first_edge_[id + 1]};
  }

  // The strongly connected components, each after all that it leads to.
  struct Component {
    std::span<const StateId> states;
    bool cyclic;
  };
  void for_each_component(const std::function<void(const Component&)>& visit) const;

  std::size_t transitions() const override { return first_edge_.back(); }
  std::optional<StateId> find(View state) const override;
  State state(StateId id) const override;
  Successors after(View state, const ValueOf& value_of) const override;
  void for_each_edge(const ValueOf& value_of,
                     const std::function<void(StateId, std::size_t, std::uint64_t)>& visit) const override;
  bool extend(Path& path, const Wanted& wanted, const Allowed& allowed) const override;
  std::vector<bool> live_states() const override;
  std::optional<Integer> count_paths(const std::vector<bool>& live) const override;
  std::optional<Path> path_to_a_cycle() const override;
  std::optional<std::uint64_t> grundy_value() const override;

 private:
  class Index;

  void add_edges(const SearchOptions& options);
  void find_components();

  std::unique_ptr<Index> index_;
  StateId root_ = 0;
  std::vector<std::size_t> first_edge_;
  boost::container::vector<StateId> edges_;
  std::vector<StateId> by_component_;
  std::vector<StateId> component_ends_;
};

}  // namespace gdlz
