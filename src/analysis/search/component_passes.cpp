// What a StateGraph tells by one pass over its components.
#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

std::vector<bool> StateGraph::live_states() const {
  std::vector<bool> live(size());
  for_each_component([&](const Component& component) {
    const bool is_live = std::ranges::any_of(component.states, [&](StateId id) {
      return terminal(id) || std::ranges::any_of(successors(id), [&](StateId next) { return live[next]; });
    });
    for (const StateId id : component.states) live[id] = is_live;
  });
  return live;
}

// Counts can be long, so each is dropped after its last use.
std::optional<Integer> StateGraph::count_paths(const std::vector<bool>& live) const {
  bool are_endless = false;
  for_each_component([&](const Component& component) {
    are_endless = are_endless || (component.cyclic && live[component.states[0]]);
  });
  if (are_endless) return {};
  std::vector<std::uint32_t> uses(size());
  for (const StateId next : edges_) ++uses[next];
  std::vector<Integer> paths(size());
  std::vector<const Integer*> terms;
  for_each_component([&](const Component& component) {
    const StateId id = component.states[0];
    if (!live[id]) return;
    terms.clear();
    for (const StateId next : successors(id)) terms.push_back(&paths[next]);
    paths[id] = terminal(id) ? 1 : Integer::sum(terms);
    for (const StateId next : successors(id)) {
      if (--uses[next] == 0) paths[next] = 0;
    }
  });
  return paths[root_];
}

std::optional<Path> StateGraph::path_to_a_cycle() const {
  std::vector<bool> on_cycle(size());
  bool has_cycle = false;
  for_each_component([&](const Component& component) {
    for (const StateId id : component.states) on_cycle[id] = component.cyclic;
    has_cycle = has_cycle || component.cyclic;
  });
  return has_cycle ? shortest_path([&](StateId id) { return on_cycle[id]; }) : std::nullopt;
}

std::optional<std::uint64_t> StateGraph::grundy_value() const {
  std::vector<std::uint32_t> values(size());
  std::vector<StateId> reached_from;  // by value: the latest state with a move to it
  bool has_cycle = false;
  for_each_component([&](const Component& component) {
    const StateId id = component.states[0];
    has_cycle = has_cycle || component.cyclic;
    for (const StateId next : successors(id)) {
      if (values[next] >= reached_from.size()) reached_from.resize(values[next] + 1, UINT32_MAX);
      reached_from[values[next]] = id;
    }
    while (values[id] < reached_from.size() && reached_from[values[id]] == id) ++values[id];
  });
  return has_cycle ? std::nullopt : std::optional(values[root_]);
}

}  // namespace gdlz
