#pragma once

#include <array>

#include "gdlz/analysis/search/state_graph.hpp"

// Solves heap games of any size from their rules. It searches small positions, guesses an automaton that
// reads the digits of the heaps and accepts the lost ones, and proves the guess against the rules, which
// become automata too. Games that fall into parts are solved part by part, by the theorem of Sprague and
// Grundy. Only proofs are trusted.
namespace gdlz::patterns {

// Perfect play in all positions that can follow one, without a search of them.
class Theory {
 public:
  virtual ~Theory() = default;

  // The other functions take only such states.
  virtual bool covers(View state) = 0;
  virtual Agent mover(View state) = 0;
  virtual Agent winner(View state) = 0;
  // Nothing if there is none, or it is not known.
  virtual std::optional<Integer> grundy(View state) = 0;
  // Up to `most` of the actions with which the mover wins, in a state that is not terminal.
  virtual std::vector<Action> winning_moves(View state, std::size_t most) = 0;
  // The automaton, in Graphviz's language. Empty if there is none.
  virtual std::string dot() const { return {}; }

  std::array<std::array<Integer, 2>, 2> prizes;  // each agent's reward for a loss and for a win
  bool wins_only_at_end = false;
  std::string method;                // "pattern", "sum" or "parts"
  std::vector<std::string> account;  // how it was found, and what it says, in sentences
  std::size_t searched = 0;          // the small positions or pieces that it rests on
};

struct Found {
  std::unique_ptr<Theory> theory;
  std::string obstacle;  // why there is none
};

// Takes at most `seconds`. Throws LimitReached only if the budget itself is spent.
Found find_theory(const Model& model, View start, bool with_grundy, double seconds, const Budget& budget);

// A rough count of the transitions that a search from this state would make, by its heaps and propositions.
double likely_transitions(const Model& model, View state);
// Up to this many, a search is quicker than a pattern.
inline constexpr double few_transitions = 2e6;
// How long to look for a pattern before a search, given what that is likely to cost.
double seconds_for_a_pattern(const Model& model, View state, const Budget& budget);

// Whether the rules plainly show that two agents alternate with the same moves, and that the last to move
// wins.
bool is_impartial(const Model& model, View state);
// The root's Grundy value, if the rules show the game to be impartial and the last to move wins.
std::optional<Integer> grundy_by_search(const GameGraph& graph);

}  // namespace gdlz::patterns
