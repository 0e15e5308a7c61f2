// Backward induction on a SpreadGraph, by retrograde analysis. The levels above endless play are the
// coalition's attractors, from the highest down, and those below it are the others', from the lowest up. Each
// attractor contains the one before, so every edge is counted once.
#include <map>

#include "guarantee.hpp"

namespace gdlz {
namespace {

// How many more settled successors each state needs. For the coalition, all the replies to one of its
// choices; for the others, one reply to each choice.
class Countdown {
 public:
  Countdown(const SpreadGraph& graph, const Coalition& coalition, bool is_for_coalition)
      : graph_(graph), coalition_(coalition), cells_(graph.size()) {
    for (StateId id = 0; id < graph.size(); ++id) {
      const std::size_t moves = graph.moves(id);
      const std::size_t own = moves == 0 ? 1 : own_choices(graph.choices(id), coalition);
      if (own == 1 || own == moves) {
        cells_[id] = static_cast<std::uint32_t>(is_for_coalition ? moves / own : own);
        continue;
      }
      if (tallies_.size() >= elsewhere) throw LimitReached("a rank has too many simultaneous moves");
      cells_[id] = elsewhere | static_cast<std::uint32_t>(tallies_.size());
      tallies_.push_back(static_cast<std::uint32_t>(is_for_coalition ? 1 : own));
      tallies_.insert(tallies_.end(), own, static_cast<std::uint32_t>(is_for_coalition ? moves / own : 1));
    }
  }

  // True once, for the move that settles the state.
  bool count(StateId id, std::size_t move) {
    if (cells_[id] < elsewhere) return reaches_zero(cells_[id]);
    std::uint32_t* tally = &tallies_[cells_[id] - elsewhere];
    return reaches_zero(tally[1 + choice_in(graph_.choices(id), coalition_, move)]) && reaches_zero(tally[0]);
  }
  void cancel(StateId id) { cells_[id] = 0; }

 private:
  // Where both sides choose, a cell leads to the choices that are still needed, and then to each one's
  // replies.
  static constexpr std::uint32_t elsewhere = 1U << 31U;

  static bool reaches_zero(std::uint32_t& left) { return left > 0 && --left == 0; }

  const SpreadGraph& graph_;
  const Coalition& coalition_;
  std::vector<std::uint32_t> cells_;
  std::vector<std::uint32_t> tallies_;
};

using Seeds = std::map<Level, SpreadGraph::Front>;

// Every rank gets an entry for each level that any has.
void align_levels(Seeds& seeds, Ranks& ranks) {
  Parcel own;
  for (const auto& entry : seeds) own.put(entry.first);
  for (Parcel& parcel : ranks.gather(own)) {
    while (!parcel.is_spent()) seeds.try_emplace(static_cast<Level>(parcel.take()));
  }
}

}  // namespace

std::vector<Outlook> induce(const SpreadGraph& graph, const Aim& aim) {
  std::vector<Outlook> outlooks(graph.size(), {aim.endless, 0});
  Seeds seeds;
  for (StateId id = 0; id < graph.size(); ++id) {
    const std::optional<Level> level = aim.settled(id);
    if (!level) continue;
    graph.budget().check_time();
    outlooks[id].level = *level;
    graph.add_to(seeds[*level], id);
  }
  align_levels(seeds, graph.ranks());

  const auto attract = [&](auto first, const auto& last, bool is_for_coalition) {
    if (first == last) return;
    Countdown countdown(graph, aim.coalition, is_for_coalition);
    for (const auto& entry : seeds) {
      for (const std::vector<StateId>& states : entry.second) {
        for (const StateId id : states) countdown.cancel(id);
      }
    }
    for (; first != last; ++first) {
      SpreadGraph::Front front = first->second;
      for (Outlook reached{first->first, 1}; !graph.is_empty(front); ++reached.moves) {
        front = graph.tell_predecessors(front, [&](StateId id, std::size_t move, Parcel::Words /*news*/) {
          if (!countdown.count(id, move)) return false;
          outlooks[id] = reached;
          return true;
        });
      }
    }
  };
  attract(seeds.rbegin(), std::reverse_iterator(seeds.upper_bound(aim.endless)), true);
  attract(seeds.begin(), seeds.lower_bound(aim.endless), false);
  return outlooks;
}

}  // namespace gdlz
