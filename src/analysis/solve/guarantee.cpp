#include "guarantee.hpp"

#include <deque>
#include <numeric>
#include <queue>

namespace gdlz {

Guarantees::Guarantees(const StateGraph& graph, Coalition coalition,
                       const std::function<std::optional<Level>(StateId)>& settled, Level endless,
                       Moves moves)
    : graph_(graph),
      coalition_(std::move(coalition)),
      endless_(endless),
      moves_(moves),
      outlooks_(graph.size(), {endless, 0}) {
  std::vector<StateId> open;
  graph.for_each_component([&](const StateGraph::Component& component) {
    open.clear();
    for (const StateId id : component.states) {
      if (const std::optional<Level> level = settled(id)) {
        outlooks_[id].level = *level;
      } else if (!graph.successors(id).empty()) {
        open.push_back(id);
      }
    }
    if (component.cyclic) {
      settle_cycle(open);
    } else if (!open.empty()) {
      outlooks_[open[0]] = best(open[0]);
    }
  });
}

void Guarantees::options(StateId id, std::vector<Outlook>& outlooks) const {
  const std::span<const StateId> successors = graph_.successors(id);
  outlooks.clear();
  for_each_joint_action(graph_.choices(id), coalition_, [&](std::size_t choice, std::size_t number) {
    const Outlook after = outlooks_[successors[number]];
    // A choice is first met only after all lower ones.
    if (choice == outlooks.size()) {
      outlooks.push_back(after);
    } else if (prefers(outlooks[choice], after)) {
      outlooks[choice] = after;
    }
  });
}

Guarantees::Outlook Guarantees::best(StateId id) {
  options(id, scratch_);
  const Outlook after =
      *std::ranges::min_element(scratch_, [this](Outlook a, Outlook b) { return prefers(a, b); });
  return {after.level, after.moves + 1};
}

// Solves a cyclic component by value iteration with a worklist. Each state starts at the level of endless
// play, and is evaluated again when a successor's level changes. This gives an attractor for each higher
// level, and the safe states for each lower one.
void Guarantees::settle_cycle(std::span<const StateId> open) {
  local_.resize(graph_.size());
  for (std::size_t i = 0; i < open.size(); ++i) local_[open[i]] = static_cast<StateId>(i + 1);
  const auto for_each_edge = [&](const auto& visit) {
    for (const StateId id : open) {
      for (const StateId next : graph_.successors(id)) {
        if (local_[next] != 0) visit(id, local_[next]);
      }
    }
  };
  std::vector<std::size_t> ends(open.size() + 1);
  for_each_edge([&](StateId /*from*/, StateId to) { ++ends[to]; });
  std::vector<StateId> predecessors(std::reduce(ends.begin(), ends.end()));
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
  for_each_edge([&](StateId from, StateId to) { predecessors[ends[to]++] = from; });

  const auto predecessors_of = [&](StateId id) {
    return std::span<const StateId>(predecessors.data() + ends[local_[id] - 1],
                                    predecessors.data() + ends[local_[id]]);
  };

  std::deque<StateId> pending(open.begin(), open.end());
  std::vector<bool> is_pending(open.size() + 1, true);
  for (std::size_t steps = 1; !pending.empty(); pending.pop_front(), ++steps) {
    constexpr std::size_t between_checks = 4096;
    if (steps % between_checks == 0) graph_.budget().check_time();
    const StateId id = pending.front();
    is_pending[local_[id]] = false;
    const Outlook outlook = best(id);
    if (outlook.level == outlooks_[id].level) continue;
    outlooks_[id] = outlook;
    for (const StateId before : predecessors_of(id)) {
      if (!is_pending[local_[before]]) pending.push_back(before);
      is_pending[local_[before]] = true;
    }
  }
  if (moves_ == Moves::Fewest) shorten(open, predecessors_of);
  for (const StateId id : open) local_[id] = 0;
}

// The levels are right by now, and each count of moves is enough. Dijkstra's order makes them the fewest.
void Guarantees::shorten(std::span<const StateId> open,
                         const std::function<std::span<const StateId>(StateId)>& predecessors_of) {
  using Entry = std::pair<std::uint32_t, StateId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> nearest;
  const auto relax = [&](StateId id) {
    if (outlooks_[id].level == endless_) return;
    const std::uint32_t moves = best(id).moves;
    if (moves >= outlooks_[id].moves) return;
    outlooks_[id].moves = moves;
    nearest.emplace(moves, id);
  };
  std::ranges::for_each(open, relax);
  while (!nearest.empty()) {
    const auto [moves, id] = nearest.top();
    nearest.pop();
    graph_.budget().check_time();
    if (moves == outlooks_[id].moves) std::ranges::for_each(predecessors_of(id), relax);
  }
}

}  // namespace gdlz
