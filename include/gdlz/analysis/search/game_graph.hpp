#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/analysis/search/sharing.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

using StateId = std::uint32_t;

// The states that can be reached from the end of a path, with an edge for each joint action. One process
// holds it as a StateGraph, and several ranks as a SpreadGraph. A StateId is that of a state on this rank.
class GameGraph {
 public:
  using Wanted = std::function<bool(StateId)>;
  using Allowed = std::function<bool(StateId, std::size_t move)>;
  using ValueOf = std::function<std::uint64_t(StateId)>;

  struct Successors {
    std::vector<std::uint64_t> choices;  // how many actions each agent has
    std::vector<std::uint64_t> values;   // by the number of the joint action
  };

  virtual ~GameGraph() = default;
  GameGraph(const GameGraph&) = delete;
  GameGraph& operator=(const GameGraph&) = delete;

  const Model& model() const { return prefix_.model(); }
  const Path& prefix() const { return prefix_; }
  const Budget& budget() const { return budget_; }
  Ranks& ranks() const { return ranks_; }

  // These are about this rank's states.
  std::size_t size() const { return terminal_.size(); }
  virtual std::size_t transitions() const = 0;
  virtual std::optional<StateId> find(View state) const = 0;
  virtual State state(StateId id) const = 0;
  bool terminal(StateId id) const { return terminal_[id] != 0; }
  std::span<const std::uint32_t> choices(StateId id) const {
    return std::span(choices_).subspan(id * model().agents(), model().agents());
  }
  // None in a terminal state, or where an agent cannot move.
  std::size_t moves(StateId id) const;

  // The rest are collective: all ranks ask the same, and each answers for its own states.
  std::uint64_t value_in(View state, const ValueOf& value_of) const;
  virtual Successors after(View state, const ValueOf& value_of) const = 0;
  // Shows each edge the value of its target. Several threads may call `visit`, but not for one state.
  virtual void for_each_edge(
      const ValueOf& value_of,
      const std::function<void(StateId, std::size_t move, std::uint64_t)>& visit) const = 0;

  // The prefix and a shortest way on to a wanted state. Of several, the one whose moves have the least
  // numbers.
  std::optional<Path> shortest_path(const Wanted& wanted) const;
  // Likewise extends a path that ends in the graph by at least one move, if that can reach a wanted state.
  virtual bool extend(Path& path, const Wanted& wanted, const Allowed& allowed) const = 0;

  // Whether each state can reach a terminal one.
  virtual std::vector<bool> live_states() const = 0;
  // The complete paths. Nothing if a cycle makes them endless.
  virtual std::optional<Integer> count_paths(const std::vector<bool>& live) const = 0;
  // The shortest path to a state that lies on a cycle.
  virtual std::optional<Path> path_to_a_cycle() const = 0;
  // The least number that no successor has, at the root. Nothing if there is a cycle.
  virtual std::optional<std::uint64_t> grundy_value() const = 0;

 protected:
  GameGraph(Path prefix, Budget budget, Ranks& ranks)
      : prefix_(std::move(prefix)), budget_(std::move(budget)), ranks_(ranks) {}

  std::vector<std::uint8_t> terminal_;
  std::vector<std::uint32_t> choices_;

 private:
  Path prefix_;
  Budget budget_;
  Ranks& ranks_;
};

std::unique_ptr<GameGraph> build_graph(const Path& prefix, const SearchOptions& options,
                                       const Sharing& sharing);

// A bit for each edge from this rank's states, which any thread may set.
class MoveFlags {
 public:
  explicit MoveFlags(const GameGraph& graph);

  std::size_t moves(StateId id) const { return first_[id + 1] - first_[id]; }
  void set(StateId id, std::size_t move) {
    const std::size_t at = first_[id] + move;
    words_[at / word_bits].fetch_or(bit_of(at), std::memory_order_relaxed);
  }
  bool has(StateId id, std::size_t move) const {
    const std::size_t at = first_[id] + move;
    return (words_[at / word_bits].load(std::memory_order_relaxed) & bit_of(at)) != 0;
  }

 private:
  std::vector<std::size_t> first_;
  std::vector<std::atomic<Word>> words_;
};

}  // namespace gdlz
