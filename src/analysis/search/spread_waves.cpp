// What a SpreadGraph tells by waves that start at the ends of the game.
#include "gdlz/analysis/search/spread_graph.hpp"

namespace gdlz {
namespace {

// How many successors each state has still to hear from. A state on or before a cycle never hears from all.
std::vector<std::uint32_t> move_counts(const GameGraph& graph) {
  std::vector<std::uint32_t> counts(graph.size());
  for (StateId id = 0; id < graph.size(); ++id) counts[id] = static_cast<std::uint32_t>(graph.moves(id));
  return counts;
}

}  // namespace

std::vector<std::uint32_t> SpreadGraph::distances(const Wanted& wanted, const Allowed& allowed) const {
  std::vector<std::uint32_t> distance(size(), unreached);
  Front front = front_of([&](StateId id) { return wanted(id) && (distance[id] = 0) == 0; });
  for (std::uint32_t moves = 1; !is_empty(front); ++moves) {
    front = tell_predecessors(front, [&](StateId id, std::size_t move, Parcel::Words /*news*/) {
      if (distance[id] != unreached || (allowed && !allowed(id, move))) return false;
      distance[id] = moves;
      return true;
    });
  }
  return distance;
}

bool SpreadGraph::extend(Path& path, const Wanted& wanted, const Allowed& allowed) const {
  const std::vector<std::uint32_t> distance = distances(wanted, allowed);
  while (true) {
    budget().check_time();
    const View state = path.last_state();
    std::vector<std::uint64_t> left = after(state, [&](StateId id) { return distance[id]; }).values;
    const std::uint64_t move = value_in(state, [&](StateId id) {
      for (std::size_t number = 0; allowed && number < left.size(); ++number) {
        if (!allowed(id, number)) left[number] = unreached;
      }
      const auto nearest = std::ranges::min_element(left);
      return static_cast<std::uint64_t>(
          (nearest != left.end() && *nearest == unreached ? left.end() : nearest) - left.begin());
    });
    if (move == left.size()) return false;
    path.play(model().move_number(state, move));
    if (left[move] == 0) return true;
  }
}

std::vector<bool> SpreadGraph::live_states() const {
  std::vector<bool> live;
  for (const std::uint32_t distance : distances([this](StateId id) { return terminal(id); }, {}))
    live.push_back(distance != unreached);
  return live;
}

std::optional<Integer> SpreadGraph::count_paths(const std::vector<bool>& live) const {
  std::vector<std::uint32_t> awaited = move_counts(*this);
  std::vector<Integer> paths(size());
  const std::optional<StateId> root = find(prefix().last_state());
  const Say say = [&](StateId id, std::vector<std::uint64_t>& news) {
    if (terminal(id)) paths[id] = 1;
    write_words(paths[id], news);
    if (id != root) paths[id] = 0;
  };
  const Hear hear = [&](StateId id, std::size_t /*move*/, Parcel::Words news) {
    if (!live[id]) return false;
    paths[id] += integer_in(news);
    return --awaited[id] == 0;
  };
  for (Front front = front_of([&](StateId id) { return terminal(id) || !live[id]; }); !is_empty(front);)
    front = tell_predecessors(front, hear, say);
  Parcel own;
  if (root && (!live[*root] || awaited[*root] == 0)) own.put_integer(paths[*root]);
  for (Parcel& parcel : ranks().gather(own)) {
    if (!parcel.is_spent()) return parcel.take_integer();
  }
  return {};
}

// A value is at most the number of moves, so the flag of move n can say that a successor has the value n.
std::optional<std::uint64_t> SpreadGraph::grundy_value() const {
  std::vector<std::uint32_t> awaited = move_counts(*this);
  MoveFlags taken(*this);
  const ValueOf value_of = [&](StateId id) {
    std::uint64_t value = 0;
    for (const std::size_t most = moves(id); value < most && taken.has(id, value);) ++value;
    return value;
  };
  const Say say = [&](StateId id, std::vector<std::uint64_t>& news) { news.push_back(value_of(id)); };
  const Hear hear = [&](StateId id, std::size_t /*move*/, Parcel::Words news) {
    if (news[0] < taken.moves(id) && !taken.has(id, news[0])) taken.set(id, news[0]);
    return --awaited[id] == 0;
  };
  for (Front front = front_of([&](StateId id) { return awaited[id] == 0; }); !is_empty(front);)
    front = tell_predecessors(front, hear, say);
  const View root = prefix().last_state();
  if (value_in(root, [&](StateId id) { return awaited[id]; }) > 0) return {};
  return value_in(root, value_of);
}

}  // namespace gdlz
