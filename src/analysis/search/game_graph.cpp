#include <numeric>

#include "gdlz/analysis/search/spread_graph.hpp"
#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

std::size_t GameGraph::moves(StateId id) const {
  const std::span<const std::uint32_t> own = choices(id);
  return terminal(id) ? 0 : std::accumulate(own.begin(), own.end(), std::size_t{1}, std::multiplies());
}

std::uint64_t GameGraph::value_in(View state, const ValueOf& value_of) const {
  const std::optional<StateId> id = find(state);
  return ranks_.sum(id ? value_of(*id) : 0);
}

std::optional<Path> GameGraph::shortest_path(const Wanted& wanted) const {
  Path path = prefix_;
  const bool is_there = value_in(path.last_state(), wanted) != 0;
  return is_there || extend(path, wanted, {}) ? std::optional(std::move(path)) : std::nullopt;
}

std::unique_ptr<GameGraph> build_graph(const Path& prefix, const SearchOptions& options,
                                       const Sharing& sharing) {
  if (sharing.ranks->is_alone()) return std::make_unique<StateGraph>(prefix, options, sharing);
  return std::make_unique<SpreadGraph>(prefix, options, sharing);
}

MoveFlags::MoveFlags(const GameGraph& graph)
    : first_(graph.size() + 1), words_(words_for(graph.transitions())) {
  for (StateId id = 0; id < graph.size(); ++id) first_[id + 1] = first_[id] + graph.moves(id);
}

}  // namespace gdlz
