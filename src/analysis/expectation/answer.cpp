#include "gdlz/analysis/expectation/answer.hpp"

#include "gdlz/analysis/expectation/expectation.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/kernel/logic/chance.hpp"

namespace gdlz {
namespace {

std::vector<Agent> sure_winners(const StateGraph& graph) {
  std::vector<Agent> winners = agents_but_chance(graph.model().signature());
  std::erase_if(winners, [&](Agent agent) { return !can_force_a_win(graph, agent); });
  return winners;
}

}  // namespace

Rational ExpectedAnswer::error() const {
  return values.empty() ? 0 : std::ranges::max(values, {}, &Worth::error).error;
}

ExpectedAnswer solve_with_chance(const Path& path, const SearchOptions& options, const Sharing& sharing) {
  require_open_information(path.model());
  sharing.leave_to_first("expected values");
  const StateGraph graph(path, options, sharing);
  const Expectation expectation(graph);
  ExpectedAnswer answer{
      .winners = sure_winners(graph), .method = expectation.method(), .states = graph.size()};
  for (const Agent agent : agents_but_chance(path.model().signature())) {
    answer.values.push_back(expectation.value(graph.root(), agent));
    answer.best.push_back(expectation.best(graph.root(), agent));
  }
  return answer;
}

ExpectedAnswer solve_mixed(const Path& path, const SearchOptions& options, const Sharing& sharing) {
  require_open_information(path.model());
  require_two_agents(path.model());
  sharing.leave_to_first("mixed strategies");
  const StateGraph graph(path, options, sharing);
  const Equilibrium found = find_equilibrium(graph);
  ExpectedAnswer answer{.winners = sure_winners(graph),
                        .values = {found.values.begin(), found.values.end()},
                        .strategies = {found.strategies.begin(), found.strategies.end()},
                        .method = found.method,
                        .states = graph.size()};
  for (const MixedAction& mix : found.strategies) {
    std::vector<Action>& used = answer.best.emplace_back();
    for (const auto& [action, chance] : mix) {
      if (chance > 0) used.push_back(action);
    }
  }
  return answer;
}

}  // namespace gdlz
