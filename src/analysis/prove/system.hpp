#pragma once

#include "encoding.hpp"
#include "gdlz/kernel/model/game.hpp"

namespace gdlz::smt {

// A game as a transition system, and a solver that knows its stages.
class System {
 public:
  System(SymbolicRules& rules, const Exprs& assumptions, const Budget& limits);

  // A legal move from a state that is not terminal, and its effects.
  std::string step(std::size_t stage);
  // That the rules fail in the state, or on the move from it.
  std::string fault(std::size_t stage);
  std::string start() { return call("and", {encoding.of(assumed, 0), encoding.initial(0)}); }
  std::string all(const Exprs& formulas, std::size_t stage);
  void declare_up_to(std::size_t stage);

  Formulas& formulas;
  Analysis analysis;
  Encoding encoding;
  Expr assumed;
  const Budget& budget;
  Solver solver;

 private:
  // The values that effects give a proposition or variable, each with its condition.
  std::vector<std::pair<std::string, std::string>> writes_to(Expr leaf, std::size_t stage);
  std::string legal_move(std::size_t stage);

  std::size_t declared_ = 0;
};

// What is never to happen: a formula over the stages from `first` to `first + depth`.
struct Hazard {
  std::size_t depth;
  std::function<std::string(std::size_t first)> from;
};

}  // namespace gdlz::smt
