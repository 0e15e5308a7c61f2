// Backward induction on a StateGraph, one component after another.
#include <deque>
#include <numeric>
#include <queue>

#include "guarantee.hpp"

namespace gdlz {
namespace {

class Induction {
 public:
  Induction(const StateGraph& graph, const Aim& aim)
      : graph_(graph), aim_(aim), outlooks_(graph.size(), {aim.endless, 0}) {}

  std::vector<Outlook> run();

 private:
  Outlook best(StateId id);
  void settle_cycle(std::span<const StateId> open);
  void shorten(std::span<const StateId> open,
               const std::function<std::span<const StateId>(StateId)>& predecessors_of);

  const StateGraph& graph_;
  const Aim& aim_;
  std::vector<Outlook> outlooks_;
  std::vector<Outlook> scratch_;
  std::vector<StateId> local_;  // a state's place in the component at hand, plus 1
};

std::vector<Outlook> Induction::run() {
  std::vector<StateId> open;
  graph_.for_each_component([&](const StateGraph::Component& component) {
    open.clear();
    for (const StateId id : component.states) {
      if (const std::optional<Level> level = aim_.settled(id)) {
        outlooks_[id].level = *level;
      } else if (!graph_.successors(id).empty()) {
        open.push_back(id);
      }
    }
    if (component.cyclic) {
      settle_cycle(open);
    } else if (!open.empty()) {
      outlooks_[open[0]] = best(open[0]);
    }
  });
  return std::move(outlooks_);
}

Outlook Induction::best(StateId id) {
  const std::span<const StateId> successors = graph_.successors(id);
  aim_.weigh(graph_.choices(id), [&](std::size_t number) { return outlooks_[successors[number]]; }, scratch_);
  const Outlook after =
      *std::ranges::min_element(scratch_, [this](Outlook a, Outlook b) { return aim_.prefers(a, b); });
  return {after.level, after.moves + 1};
}

// Solves a cyclic component by value iteration with a worklist. Each state starts at the level of endless
// play, and is evaluated again when a successor's level changes. This gives an attractor for each higher
// level, and the safe states for each lower one.
void Induction::settle_cycle(std::span<const StateId> open) {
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
  if (aim_.needs_fewest_moves) shorten(open, predecessors_of);
  for (const StateId id : open) local_[id] = 0;
}

// The levels are right by now, and each count of moves is enough. Dijkstra's order makes them the fewest.
void Induction::shorten(std::span<const StateId> open,
                        const std::function<std::span<const StateId>(StateId)>& predecessors_of) {
  using Entry = std::pair<std::uint32_t, StateId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> nearest;
  const auto relax = [&](StateId id) {
    if (outlooks_[id].level == aim_.endless) return;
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

}  // namespace

std::vector<Outlook> induce(const StateGraph& graph, const Aim& aim) { return Induction(graph, aim).run(); }

}  // namespace gdlz
