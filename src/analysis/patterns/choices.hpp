#pragma once

#include "arena.hpp"

namespace gdlz::patterns {

// The actions of one step that lead into a set of positions. They are an automaton too, so finding them needs
// no scan of the legal ones.
class Choices {
 public:
  Choices(const HeapGame& game, const MoveRule& rule, Formulas& formulas, const Automata& automata,
          const Dfa& targets);

  // Adds to `actions` until there are `most`.
  void add(const Values& position, std::size_t most, std::vector<Action>& actions) const;

 private:
  // A parameter that may be negative has two placings.
  struct Case {
    std::map<Expr, Placing> parameters;
    Dfa automaton;
  };

  const MoveRule& rule_;
  const Automata& automata_;
  std::vector<Case> cases_;
};

}  // namespace gdlz::patterns
