#include "gdlz/analysis/solve/endings.hpp"

#include <map>
#include <set>

#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/model/trial.hpp"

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

[[noreturn]] void throw_fault_at(const Path& path) {
  try {
    require_playable(path.model(), path.last_state());
  } catch (const Error& error) {
    throw path.locate(error);
  }
  throw std::logic_error("the graph and the model differ after the moves '" + path.text() + "'");
}

}  // namespace

Endings::Endings(const GameGraph& graph) : outcome_of(graph.size()) {
  const Model& model = graph.model();
  std::map<std::vector<Integer>, std::uint32_t> numbers;
  const auto number_of = [&](std::vector<Integer> rewards) {
    const auto [entry, added] = numbers.try_emplace(std::move(rewards), outcomes.size());
    if (added) outcomes.push_back(entry->first);
    return entry->second;
  };
  const auto is_faulty = [&](StateId id) {
    if (!graph.terminal(id)) return graph.moves(id) == 0;
    graph.budget().check_time();
    try {
      outcome_of[id] = number_of(model.rewards(graph.state(id)));
      return false;
    } catch (const Error&) {
      return true;
    }
  };
  bool has_fault = false;
  for (StateId id = 0; id < graph.size() && !has_fault; ++id) has_fault = is_faulty(id);
  if (graph.ranks().any(has_fault)) throw_fault_at(graph.shortest_path(is_faulty).value());

  Parcel own;
  for (const std::vector<Integer>& outcome : outcomes) {
    for (const Integer& reward : outcome) own.put_integer(reward);
  }
  for (Parcel& parcel : graph.ranks().gather(own)) {
    for (std::vector<Integer> rewards(model.agents()); !parcel.is_spent(); number_of(rewards))
      std::ranges::generate(rewards, [&] { return parcel.take_integer(); });
  }
  draw = worth_of_a_draw(outcomes, graph.model().signature());
}

}  // namespace gdlz
