#include "gdlz/analysis/check/exploration.hpp"

#include <fmt/format.h>

#include "gdlz/analysis/search/census.hpp"
#include "gdlz/kernel/logic/chance.hpp"

namespace gdlz {
namespace {

// For a graph whose live states lie on no cycle. Counts can be long, so each is dropped after its last use.
Integer count_paths(const StateGraph& graph, const std::vector<bool>& live) {
  std::vector<std::uint32_t> uses(graph.size());
  for (StateId id = 0; id < graph.size(); ++id) {
    for (const StateId next : graph.successors(id)) ++uses[next];
  }
  std::vector<Integer> paths(graph.size());
  std::vector<const Integer*> terms;
  graph.for_each_component([&](const StateGraph::Component& component) {
    const StateId id = component.states[0];
    if (!live[id]) return;
    terms.clear();
    for (const StateId next : graph.successors(id)) terms.push_back(&paths[next]);
    paths[id] = graph.terminal(id) ? 1 : Integer::sum(terms);
    for (const StateId next : graph.successors(id)) {
      if (--uses[next] == 0) paths[next] = 0;
    }
  });
  return paths[graph.root()];
}

void find_stuck_agent(const StateGraph& graph, std::vector<Defect>& defects) {
  const auto is_stuck = [&](StateId id) { return !graph.terminal(id) && graph.successors(id).empty(); };
  bool any = false;
  for (StateId id = 0; id < graph.size() && !any; ++id) any = is_stuck(id);
  if (!any) return;
  Path path = graph.shortest_path(is_stuck).value();
  const std::span<const std::uint32_t> choices = graph.choices(graph.find(path.last_state()).value());
  const auto agent = static_cast<Agent>(std::ranges::find(choices, 0U) - choices.begin());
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

void find_faulty_endings(const StateGraph& graph, Exploration& result) {
  const Model& model = graph.model();
  std::vector<bool> has_won(model.agents());
  std::unordered_map<StateId, std::string> faults;
  for (StateId id = 0; id < graph.size(); ++id) {
    if (!graph.terminal(id)) continue;
    constexpr std::uint64_t between_checks = 256;
    if (++result.terminal % between_checks == 0) graph.budget().check_time();
    const State state = graph.state(id);
    try {
      for (Agent agent = 0; agent < model.agents(); ++agent)
        has_won[agent] = has_won[agent] || model.wins(state, agent);
      model.rewards(state);
    } catch (const Error& error) {
      faults.emplace(id, error.what());
    }
  }
  if (!faults.empty()) {
    Path path = graph.shortest_path([&](StateId id) { return faults.contains(id); }).value();
    result.defects.push_back({"reward", faults[graph.find(path.last_state()).value()], std::move(path)});
  }
  find_hopeless_agents(model, has_won, result.defects);
}

}  // namespace

std::vector<bool> live_states(const StateGraph& graph) {
  std::vector<bool> live(graph.size());
  graph.for_each_component([&](const StateGraph::Component& component) {
    const bool is_live = std::ranges::any_of(component.states, [&](StateId id) {
      return graph.terminal(id) ||
             std::ranges::any_of(graph.successors(id), [&](StateId next) { return live[next]; });
    });
    for (const StateId id : component.states) live[id] = is_live;
  });
  return live;
}

Exploration explore(const StateGraph& graph) {
  Exploration result{graph.size(), graph.transitions()};
  const std::vector<bool> live = live_states(graph);
  std::vector<bool> on_cycle(graph.size());
  bool has_cycle = false;
  bool endless_paths = false;
  graph.for_each_component([&](const StateGraph::Component& component) {
    for (const StateId id : component.states) on_cycle[id] = component.cyclic;
    has_cycle = has_cycle || component.cyclic;
    endless_paths = endless_paths || (component.cyclic && live[component.states[0]]);
  });
  if (!endless_paths) result.paths = count_paths(graph, live);
  if (has_cycle) {
    Path path = graph.shortest_path([&](StateId id) { return on_cycle[id]; }).value();
    const std::size_t stage = path.length();
    const StateId again = graph.find(path.last_state()).value();
    graph.extend(path, [&](StateId id) { return id == again; });
    result.defects.push_back(
        {"endless",
         fmt::format("play can go on for ever: these moves return to the state of stage {}", stage),
         std::move(path)});
  }
  find_stuck_agent(graph, result.defects);
  result.dead_ends = static_cast<std::uint64_t>(std::count(live.begin(), live.end(), false));
  if (result.dead_ends > 0) {
    result.defects.push_back(
        {"dead_end",
         fmt::format("no terminal state can be reached from {}", counted(result.dead_ends, "state")),
         graph.shortest_path([&](StateId id) { return !live[id]; })});
  }
  find_faulty_endings(graph, result);
  return result;
}

Exploration explore(const Model& model, const SearchOptions& options) {
  const std::optional<Census> census = take_census(model, options);
  if (!census) return explore(StateGraph(Path(model), options));
  Exploration result{census->states, census->transitions, census->terminal, census->paths};
  find_hopeless_agents(model, census->has_won, result.defects);
  return result;
}

}  // namespace gdlz
