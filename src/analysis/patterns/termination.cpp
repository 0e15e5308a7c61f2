#include "arena.hpp"
#include "gdlz/kernel/base/components.hpp"

namespace gdlz::patterns {

namespace {

struct Edge {
  std::size_t from;
  const Arena::Move* move;
  Dfa remaining;  // its steps that may still lie on an endless play
};

// Weights for the heaps: all alike, each alone, rising, and falling.
std::vector<std::vector<Word>> ranks_for(std::size_t heaps) {
  std::vector<std::vector<Word>> ranks(heaps + 3, std::vector<Word>(heaps));
  for (std::size_t i = 0; i < heaps; ++i) {
    ranks[0][i] = ranks[1 + i][i] = 1;
    ranks[heaps + 1][i] = ranks[heaps + 2][heaps - 1 - i] = static_cast<Word>(i + 1);
  }
  return ranks;
}

// If no edge raises the rank, an endless play lowers it only finitely often. True if that rules steps out.
bool rule_out_by(const std::vector<Word>& rank, std::vector<Edge>& edges, const Automata& automata) {
  std::vector<Dfa> level;
  bool falls = false;
  for (const Edge& edge : edges) {
    Weights rise;
    for (const Track track : edge.move->changed)
      rise[track] = -(rise[after(track)] = rank[static_cast<std::size_t>(track)]);
    if (!automata.without(edge.remaining, automata.linear(rise, 0, true)).is_empty()) return false;
    level.push_back(automata.both(edge.remaining, automata.linear(rise, 0, false)));
    falls = falls || !automata.without(edge.remaining, level.back()).is_empty();
  }
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i].remaining = std::move(level[i]);
  return falls;
}

}  // namespace

// A lexicographic rank, found one component at a time.
void require_an_end(const Arena& arena, const Automata& automata) {
  std::vector<Edge> edges;
  for (std::size_t from = 0; from < arena.phases.size(); ++from) {
    const Dfa sources = automata.without(arena.phases[from].domain, arena.phases[from].terminal);
    for (const Arena::Move& move : arena.phases[from].moves)
      edges.push_back({from, &move, automata.both(sources, move.relation)});
  }
  const std::vector<std::vector<Word>> ranks = ranks_for(arena.tops.size());
  do {
    std::erase_if(edges, [](const Edge& edge) { return edge.remaining.is_empty(); });
    Edges between_phases;
    for (const Edge& edge : edges) between_phases.emplace_back(edge.from, edge.move->to);
    const std::vector<std::uint32_t> component = components_of(arena.phases.size(), between_phases);
    std::erase_if(edges, [&](const Edge& edge) { return component[edge.from] != component[edge.move->to]; });
    if (edges.empty()) return;
  } while (std::ranges::any_of(
      ranks, [&](const std::vector<Word>& rank) { return rule_out_by(rank, edges, automata); }));
  throw NoPattern("no rank shows that every play ends");
}

}  // namespace gdlz::patterns
