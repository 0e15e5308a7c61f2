#pragma once

#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz::expectation {

// The successors of a state as one agent sees them: a row for each of its actions, a column for each joint
// action of the other agents, and in each cell the equally likely outcomes of chance.
class Stage {
 public:
  Stage(const StateGraph& graph, Agent agent);

  // For a state that has successors.
  void load(StateId id);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::size_t size() const { return outcomes_.size(); }
  bool is_left_to_chance() const { return draws_ > 1; }
  std::span<const StateId> cell(std::size_t row, std::size_t column) const {
    return outcomes_.subspan((row * columns_ + column) * draws_, draws_);
  }

  // `worth` gives that of a cell.
  template <class Worth>
  auto worst_of(std::size_t row, const Worth& worth) const {
    auto worst = worth(cell(row, 0));
    for (std::size_t column = 1; column < columns_; ++column) {
      if (auto other = worth(cell(row, column)); other < worst) worst = std::move(other);
    }
    return worst;
  }
  template <class Worth>
  auto maximin(const Worth& worth) const {
    auto best = worst_of(0, worth);
    for (std::size_t row = 1; row < rows_; ++row) {
      if (auto other = worst_of(row, worth); best < other) best = std::move(other);
    }
    return best;
  }

 private:
  const StateGraph& graph_;
  std::vector<Agent> order_;  // the agent, the other agents, and chance
  std::size_t agents_ = 0;    // how many of those are not chance
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t draws_ = 0;
  std::span<const StateId> outcomes_;
  std::vector<StateId> reordered_;
};

}  // namespace gdlz::expectation
