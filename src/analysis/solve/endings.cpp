#include "gdlz/analysis/solve/endings.hpp"

#include <map>
#include <set>

#include "gdlz/kernel/logic/chance.hpp"

namespace gdlz {
namespace {

// docs/semantics.md gives this rule.
Integer worth_of_a_draw(const std::vector<std::vector<Integer>>& outcomes, const Signature& signature) {
  std::set<Integer> all;
  std::set<Integer> ties;
  for (const std::vector<Integer>& outcome : outcomes) {
    const std::vector<Integer> rewards = without_chance(signature, outcome);
    all.insert(rewards.begin(), rewards.end());
    if (!rewards.empty() && std::ranges::count(rewards, rewards[0]) == std::ssize(rewards))
      ties.insert(rewards[0]);
  }
  if (agents_but_chance(signature).size() == 1) return all.empty() ? 0 : std::min(*all.begin(), Integer(0));
  if (std::ranges::all_of(all,
                          [](const Integer& reward) { return reward == 0 || reward == 50 || reward == 100; }))
    return 50;
  return ties.size() == 1 ? *ties.begin() : (*all.begin() + *all.rbegin()) / 2;
}

}  // namespace

Endings::Endings(const StateGraph& graph) : outcome_of(graph.size()) {
  const auto rewards_in = [&](StateId id) {
    const State state = graph.state(id);
    if (graph.terminal(id)) return graph.model().rewards(state);
    const std::span<const std::uint32_t> choices = graph.choices(id);
    throw no_legal_action(graph.model(), state,
                          static_cast<Agent>(std::ranges::find(choices, 0U) - choices.begin()));
  };
  std::map<std::vector<Integer>, std::uint32_t> numbers;
  for (StateId id = 0; id < graph.size(); ++id) {
    if (!graph.successors(id).empty()) continue;
    graph.budget().check_time();
    try {
      const auto [entry, added] = numbers.try_emplace(rewards_in(id), outcomes.size());
      if (added) outcomes.push_back(entry->first);
      outcome_of[id] = entry->second;
    } catch (const Error& error) {
      throw graph.shortest_path([&](StateId other) { return other == id; }).value().locate(error);
    }
  }
  draw = worth_of_a_draw(outcomes, graph.model().signature());
}

}  // namespace gdlz
