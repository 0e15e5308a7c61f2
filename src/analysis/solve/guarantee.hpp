#pragma once

#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

using Coalition = std::vector<bool>;
// Outcomes are ranked by whole numbers, the higher the better for the coalition.
using Level = std::uint32_t;

// Calls `visit(choice, number)` for each joint action, with the number of the coalition's part in it.
// Returns how many such parts there are.
template <class Count, class Visit>
std::size_t for_each_joint_action(std::span<const Count> choices, const Coalition& coalition, Visit visit) {
  std::size_t all = 1;
  std::size_t own = 1;
  for (Agent agent = 0; agent < choices.size(); ++agent) {
    all *= choices[agent];
    if (coalition[agent]) own *= choices[agent];
  }
  for (std::size_t number = 0; number < all; ++number) {
    std::size_t choice = own == all ? number : 0;
    std::size_t rest = number;
    for (std::size_t agent = choices.size(), weight = 1; own != all && own != 1 && agent-- > 0;
         rest /= choices[agent]) {
      if (coalition[agent]) choice += rest % choices[agent] * std::exchange(weight, weight * choices[agent]);
    }
    visit(choice, number);
  }
  return own;
}

// What a coalition can guarantee from each state, whatever the others do, even knowing its choice.
class Guarantees {
 public:
  // A level that is certain, and the most moves that it takes to be sure of it.
  struct Outlook {
    Level level = 0;
    std::uint32_t moves = 0;
  };

  // On a cycle, the fewest moves take a second pass.
  enum class Moves : std::uint8_t { Enough, Fewest };

  // `settled` gives the level of the states where the outcome is decided. Play that never meets one
  // is worth `endless`.
  Guarantees(const StateGraph& graph, Coalition coalition,
             const std::function<std::optional<Level>(StateId)>& settled, Level endless,
             Moves moves = Moves::Enough);

  Level level(StateId id) const { return outlooks_[id].level; }
  Outlook outlook(StateId id) const { return outlooks_[id]; }
  // The outlook after each of the coalition's choices.
  void options(StateId id, std::vector<Outlook>& outlooks) const;
  // Whether `a` is better than `b`: the higher level wins. At one level, fewer moves are better if it beats
  // endless play, which ensures progress; otherwise more moves are.
  bool prefers(Outlook a, Outlook b) const {
    return a.level != b.level ? a.level > b.level
                              : (a.level > endless_ ? a.moves < b.moves : a.moves > b.moves);
  }

 private:
  Outlook best(StateId id);
  void settle_cycle(std::span<const StateId> open);
  void shorten(std::span<const StateId> open,
               const std::function<std::span<const StateId>(StateId)>& predecessors_of);

  const StateGraph& graph_;
  Coalition coalition_;
  Level endless_;
  Moves moves_;
  std::vector<Outlook> outlooks_;
  std::vector<Outlook> scratch_;
  std::vector<StateId> local_;  // a state's place in the component at hand, plus 1
};

}  // namespace gdlz
