#include "gdlz/analysis/search/spread_graph.hpp"

namespace gdlz {

// Finds the nearest state on a cycle, by trimming and by splitting as in the forward-backward algorithm of
// Fleischer, Hendrickson and Pınar. The states that may lie on a cycle are kept in groups, none of which cuts
// through one.
class SpreadGraph::Cycles {
 public:
  explicit Cycles(const SpreadGraph& graph) : graph_(graph), group_(graph.size(), 1) {}

  std::optional<Path> nearest() {
    while (true) {
      trim(Towards::Predecessors);
      if (graph_.is_empty(graph_.front_of(is_left()))) return {};
      trim(Towards::Successors);
      Path path = graph_.shortest_path(is_left()).value();
      const std::optional<StateId> candidate = graph_.find(path.last_state());
      const std::vector<std::uint32_t> distance =
          graph_.distances([&](StateId id) { return id == candidate; }, {});
      const Successors next = graph_.after(path.last_state(), [&](StateId id) { return distance[id]; });
      if (std::ranges::min(next.values) != unreached) return path;
      // It lies between cycles. Those that lead to it are apart from those that do not.
      for (StateId id = 0; id < graph_.size(); ++id) {
        if (group_[id] != ruled_out && distance[id] != unreached) group_[id] = Random::mix(group_[id]) | 1U;
      }
      if (candidate) group_[*candidate] = ruled_out;
    }
  }

 private:
  enum class Towards : std::uint8_t { Predecessors, Successors };
  static constexpr std::uint64_t ruled_out = 0;

  Wanted is_left() const {
    return [this](StateId id) { return group_[id] != ruled_out; };
  }

  // Rules out, again and again, the states that no state of their group would tell.
  void trim(Towards side) {
    std::vector<std::uint64_t> tellers(graph_.size());
    const auto tell = [&](const Front& front, const std::function<bool(StateId)>& count) {
      const auto hear = [&](StateId id, std::uint64_t group) { return group == group_[id] && count(id); };
      if (side == Towards::Successors)
        return graph_.tell_successors(
            front, [this](StateId id, std::size_t /*move*/) { return group_[id]; }, hear);
      return graph_.tell_predecessors(
          front, [&](StateId id, std::size_t /*move*/, Parcel::Words news) { return hear(id, news[0]); },
          [this](StateId id, std::vector<std::uint64_t>& news) { news.push_back(group_[id]); });
    };
    tell(graph_.front_of(is_left()), [&](StateId id) { return ++tellers[id] == 0; });
    Front front = graph_.front_of([&](StateId id) { return group_[id] != ruled_out && tellers[id] == 0; });
    while (!graph_.is_empty(front)) front = tell(front, [&](StateId id) { return --tellers[id] == 0; });
    for (StateId id = 0; id < graph_.size(); ++id) {
      if (tellers[id] == 0) group_[id] = ruled_out;
    }
  }

  const SpreadGraph& graph_;
  std::vector<std::uint64_t> group_;
};

std::optional<Path> SpreadGraph::path_to_a_cycle() const { return Cycles(*this).nearest(); }

}  // namespace gdlz
