#include "gdlz/analysis/solve/solution.hpp"

#include <set>

#include "gdlz/analysis/solve/endings.hpp"
#include "guarantee.hpp"

namespace gdlz {
namespace {

Coalition alone(const Model& model, Agent agent) {
  Coalition coalition(model.agents());
  coalition[agent] = true;
  return coalition;
}

}  // namespace

Solution::Solution(const Path& path, const SearchOptions& options) : graph_(path, options) {
  const Model& model = graph_.model();
  const Endings endings(graph_);
  draw_ = endings.draw;
  std::set<Integer> rewards{draw_};
  for (const std::vector<Integer>& outcome : endings.outcomes) rewards.insert(outcome.begin(), outcome.end());
  levels_.assign(rewards.begin(), rewards.end());
  const auto level_of = [&](const Integer& reward) {
    return static_cast<Level>(std::ranges::lower_bound(levels_, reward) - levels_.begin());
  };
  guarantees_.reserve(model.agents());
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const auto settled = [&](StateId id) {
      return graph_.terminal(id) ? std::optional(level_of(endings.outcomes[endings.outcome_of[id]][agent]))
                                 : std::nullopt;
    };
    guarantees_.emplace_back(graph_, alone(model, agent), settled, level_of(draw_));
  }
}

Solution::~Solution() = default;

const Integer& Solution::value(View state, Agent agent) const {
  return levels_[guarantees_[agent].level(graph_.find(state).value())];
}

std::vector<Action> Solution::best(View state, Agent agent) const { return select(state, agent, false); }
std::vector<Action> Solution::preferred(View state, Agent agent) const { return select(state, agent, true); }

std::vector<Action> Solution::select(View state, Agent agent, bool by_speed) const {
  const Guarantees& guarantees = guarantees_[agent];
  std::vector<Guarantees::Outlook> outlooks;
  guarantees.options(graph_.find(state).value(), outlooks);
  if (outlooks.empty()) return {};
  const auto top =
      *std::ranges::min_element(outlooks, [&](auto a, auto b) { return guarantees.prefers(a, b); });
  const std::vector<Action> legal = graph_.model().legal_actions(state, agent).members();
  std::vector<Action> chosen;
  for (std::size_t i = 0; i < outlooks.size(); ++i) {
    if (by_speed ? !guarantees.prefers(top, outlooks[i]) : outlooks[i].level == top.level)
      chosen.push_back(legal[i]);
  }
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

std::vector<bool> forced_wins(const StateGraph& graph, Agent agent) {
  const auto settled = [&](StateId id) {
    return graph.terminal(id) ? std::optional<Level>(graph.model().wins(graph.state(id), agent) ? 1 : 0)
                              : std::nullopt;
  };
  const Guarantees guarantees(graph, alone(graph.model(), agent), settled, 0);
  std::vector<bool> wins(graph.size());
  for (StateId id = 0; id < graph.size(); ++id) wins[id] = guarantees.level(id) == 1;
  return wins;
}

}  // namespace gdlz
