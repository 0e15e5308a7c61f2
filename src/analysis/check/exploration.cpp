#include "gdlz/analysis/check/exploration.hpp"

#include <fmt/format.h>

#include "gdlz/analysis/search/census.hpp"
#include "gdlz/kernel/logic/chance.hpp"

namespace gdlz {
namespace {

void find_cycle(const GameGraph& graph, std::vector<Defect>& defects) {
  std::optional<Path> path = graph.path_to_a_cycle();
  if (!path) return;
  const std::size_t stage = path->length();
  const std::optional<StateId> again = graph.find(path->last_state());
  graph.extend(*path, [&](StateId id) { return id == again; }, {});
  defects.push_back(
      {"endless", fmt::format("play can go on for ever: these moves return to the state of stage {}", stage),
       std::move(path)});
}

void find_stuck_agent(const GameGraph& graph, std::vector<Defect>& defects) {
  const auto is_stuck = [&](StateId id) { return !graph.terminal(id) && graph.moves(id) == 0; };
  bool any = false;
  for (StateId id = 0; id < graph.size() && !any; ++id) any = is_stuck(id);
  if (!graph.ranks().any(any)) return;
  Path path = graph.shortest_path(is_stuck).value();
  Agent agent = 0;
  while (!graph.model().legal_actions(path.last_state(), agent).empty()) ++agent;
  defects.push_back(
      {"no_move", no_legal_action(graph.model(), path.last_state(), agent).what(), std::move(path)});
}

void find_hopeless_agents(const Model& model, const std::vector<bool>& has_won,
                          std::vector<Defect>& defects) {
  for (const Agent agent : agents_but_chance(model.signature())) {
    if (!has_won[agent])
      defects.push_back({"cannot_win", model.signature().names[agent] + " wins no complete path", {}});
  }
}

void find_faulty_endings(const GameGraph& graph, Exploration& result) {
  const Model& model = graph.model();
  Ranks& ranks = graph.ranks();
  std::vector<bool> has_won(model.agents());
  const auto fault_in = [&](View state) -> std::optional<std::string> {
    try {
      for (Agent agent = 0; agent < model.agents(); ++agent)
        has_won[agent] = model.wins(state, agent) || has_won[agent];
      model.rewards(state);
      return {};
    } catch (const Error& error) {
      return error.what();
    }
  };
  std::vector<bool> is_faulty(graph.size());
  for (StateId id = 0; id < graph.size(); ++id) {
    if (!graph.terminal(id)) continue;
    constexpr std::uint64_t between_checks = 256;
    if (++result.terminal % between_checks == 0) graph.budget().check_time();
    is_faulty[id] = fault_in(graph.state(id)).has_value();
  }
  result.terminal = ranks.sum(result.terminal);
  for (auto&& wins : has_won) wins = ranks.any(wins);
  if (ranks.any(std::ranges::count(is_faulty, true) > 0)) {
    Path path = graph.shortest_path([&](StateId id) { return is_faulty[id]; }).value();
    result.defects.push_back({"reward", fault_in(path.last_state()).value(), std::move(path)});
  }
  find_hopeless_agents(model, has_won, result.defects);
}

}  // namespace

Exploration explore(const GameGraph& graph) {
  Ranks& ranks = graph.ranks();
  Exploration result{ranks.sum(graph.size()), ranks.sum(graph.transitions())};
  const std::vector<bool> live = graph.live_states();
  result.paths = graph.count_paths(live);
  result.dead_ends = ranks.sum(static_cast<std::uint64_t>(std::count(live.begin(), live.end(), false)));
  if (!result.paths || result.dead_ends > 0) find_cycle(graph, result.defects);
  find_stuck_agent(graph, result.defects);
  if (result.dead_ends > 0) {
    result.defects.push_back(
        {"dead_end",
         fmt::format("no terminal state can be reached from {}", counted(result.dead_ends, "state")),
         graph.shortest_path([&](StateId id) { return !live[id]; })});
  }
  find_faulty_endings(graph, result);
  return result;
}

Exploration explore(const Model& model, const SearchOptions& options, const Sharing& sharing) {
  const std::optional<Census> census = take_census(model, options, sharing.named("census"));
  if (!census) return explore(*build_graph(Path(model), options, sharing));
  Exploration result{census->states, census->transitions, census->terminal, census->paths};
  find_hopeless_agents(model, census->has_won, result.defects);
  return result;
}

}  // namespace gdlz
