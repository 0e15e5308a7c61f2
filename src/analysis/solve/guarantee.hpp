#pragma once

#include "gdlz/analysis/search/spread_graph.hpp"
#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {

using Coalition = std::vector<bool>;
// Outcomes are ranked by whole numbers, the higher the better for the coalition.
using Level = std::uint32_t;

template <class Count>
std::size_t own_choices(std::span<const Count> choices, const Coalition& coalition) {
  std::size_t own = 1;
  for (Agent agent = 0; agent < choices.size(); ++agent) own *= coalition[agent] ? choices[agent] : 1;
  return own;
}

// The number of the coalition's part in a joint action.
template <class Count>
std::size_t choice_in(std::span<const Count> choices, const Coalition& coalition, std::size_t number) {
  std::size_t choice = 0;
  for (std::size_t agent = choices.size(), weight = 1; agent-- > 0; number /= choices[agent]) {
    if (coalition[agent]) choice += number % choices[agent] * std::exchange(weight, weight * choices[agent]);
  }
  return choice;
}

// Calls `visit(choice, number)` for each joint action. Returns how many choices the coalition has.
template <class Count, class Visit>
std::size_t for_each_joint_action(std::span<const Count> choices, const Coalition& coalition, Visit visit) {
  std::size_t all = 1;
  for (const Count count : choices) all *= count;
  const std::size_t own = own_choices(choices, coalition);
  for (std::size_t number = 0; number < all; ++number)
    visit(own == all ? number : (own == 1 ? 0 : choice_in(choices, coalition, number)), number);
  return own;
}

// A level that is certain, and the most moves that it takes to be sure of it.
struct Outlook {
  Level level = 0;
  std::uint32_t moves = 0;
};

// What a coalition plays for.
struct Aim {
  Coalition coalition;
  // The level of the states where the outcome is decided. Play that never meets one is worth `endless`.
  std::function<std::optional<Level>(StateId)> settled;
  Level endless = 0;
  bool needs_fewest_moves = false;  // or else, on a cycle, a count that is enough will do

  // Whether `a` is better than `b`: the higher level wins. At one level, fewer moves are better if it beats
  // endless play, which ensures progress; otherwise more moves are.
  bool prefers(Outlook a, Outlook b) const {
    return a.level != b.level ? a.level > b.level
                              : (a.level > endless ? a.moves < b.moves : a.moves > b.moves);
  }

  // Replaces `outlooks` with that of each of the coalition's choices. `after` takes a joint action's number.
  template <class Count, class After>
  void weigh(std::span<const Count> choices, const After& after, std::vector<Outlook>& outlooks) const {
    outlooks.clear();
    for_each_joint_action(choices, coalition, [&](std::size_t choice, std::size_t number) {
      const Outlook next = after(number);
      // A choice is first met only after all lower ones.
      if (choice == outlooks.size()) {
        outlooks.push_back(next);
      } else if (prefers(outlooks[choice], next)) {
        outlooks[choice] = next;
      }
    });
  }
};

// Each state's outlook, by backward induction: over the components, or in waves.
std::vector<Outlook> induce(const StateGraph& graph, const Aim& aim);
std::vector<Outlook> induce(const SpreadGraph& graph, const Aim& aim);

// What a coalition can guarantee from each state, whatever the others do, even knowing its choice. The calls
// that take a state are collective.
class Guarantees {
 public:
  struct Options {
    std::vector<std::uint64_t> choices;  // how many actions each agent has
    std::vector<Outlook> by_move;
    std::vector<Outlook> by_choice;  // of the coalition
  };

  Guarantees(const GameGraph& graph, Aim aim);

  const Aim& aim() const { return aim_; }
  Level level(StateId id) const { return outlooks_[id].level; }
  Level level_in(View state) const;
  Options options_in(View state) const;
  // Marks the joint actions in which the coalition's choice gives up its level.
  void mark_mistakes(MoveFlags& mistakes) const;

 private:
  const GameGraph& graph_;
  Aim aim_;
  std::vector<Outlook> outlooks_;
};

}  // namespace gdlz
