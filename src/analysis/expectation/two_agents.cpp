#include "two_agents.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/logic/chance.hpp"

namespace gdlz::expectation {
namespace {

std::vector<Integer> sums_by_outcome(const StateGraph& graph, const Endings& endings) {
  const std::vector<Agent> agents = agents_but_chance(graph.model().signature());
  std::vector<Integer> sums;
  for (const std::vector<Integer>& outcome : endings.outcomes)
    sums.push_back(outcome[agents[0]] + outcome[agents[1]]);
  return sums;
}

}  // namespace

std::optional<Fraction> constant_sum(const StateGraph& graph, const Endings& endings) {
  const std::vector<Integer> sums = sums_by_outcome(graph, endings);
  if (sums.empty()) return fraction_of(2 * endings.draw);
  if (std::ranges::count(sums, sums[0]) < std::ssize(sums)) return {};
  return fraction_of(sums[0]);
}

Error varying_sum(const StateGraph& graph, const Endings& endings) {
  const std::vector<Integer> sums = sums_by_outcome(graph, endings);
  Error error({}, "the sum of the rewards is not constant",
              "mixed strategies are found for constant-sum games");
  for (const Integer& sum : {std::ranges::min(sums), std::ranges::max(sums)}) {
    const auto has_it = [&](StateId id) { return graph.terminal(id) && sums[endings.outcome_of[id]] == sum; };
    error = error.with_note(
        {}, fmt::format("it is {} after: {}", sum.str(), graph.shortest_path(has_it).value().text()));
  }
  return error;
}

bool is_played_in_turns(const StateGraph& graph) {
  const std::vector<Agent> agents = agents_but_chance(graph.model().signature());
  for (StateId id = 0; id < graph.size(); ++id) {
    if (!graph.terminal(id) && graph.choices(id)[agents[0]] > 1 && graph.choices(id)[agents[1]] > 1)
      return false;
  }
  return true;
}

}  // namespace gdlz::expectation
