#pragma once

#include "gdlz/analysis/smt/solver.hpp"
#include "gdlz/kernel/logic/analysis.hpp"

namespace gdlz::smt {

// Simplified expressions as SMT-LIB, over a copy of the state and the move for each stage. A stage is the
// last if it is terminal. What has no encoding throws LimitReached.
class Encoding {
 public:
  Encoding(Formulas& formulas, const Analysis& analysis, Exprs unknowns);

  // The unknowns, the propositions and the variables.
  const Exprs& leaves() const { return leaves_; }
  Texts state(std::size_t stage);
  // For each agent: its action's symbol, then the parameters.
  Texts move(std::size_t stage) const;
  std::size_t action_width() const { return action_width_; }
  // Pairs such as "(x1_0 Int)" for the stages from `first` to `last`.
  Texts declarations(std::size_t first, std::size_t last);

  std::string of(Expr expression, std::size_t stage);
  // When evaluating it is an error, with the connectives guarding from left to right.
  std::string fault_in(Expr expression, std::size_t stage);
  std::string initial(std::size_t stage);
  std::string terminal(std::size_t stage) { return of(analysis_.terminal, stage); }
  std::string legal(Agent agent, std::size_t stage);
  std::string some_move(Agent agent, std::size_t stage);
  std::string fault_in_legal(Agent agent, std::size_t stage);

 private:
  std::string encoded(Expr node, std::size_t stage);
  Texts operands_of(Expr node, std::size_t stage);
  std::string fixpoint(Expr node, std::size_t stage);
  std::string arithmetic(Expr node, std::size_t stage);
  // The slot of a family that has these subscripts at `stage`, read at `read_at`.
  std::string member(Expr node, std::size_t stage, std::size_t read_at);
  std::string fault_of_node(Expr node, std::size_t stage);
  std::string with_parameters(const Legality& legality, const std::string& text, Agent agent,
                              std::size_t stage) const;
  [[noreturn]] void refuse(Expr node) const;

  Formulas& formulas_;
  const Analysis& analysis_;
  Exprs leaves_;
  std::size_t unknowns_;
  std::size_t action_width_ = 1;
  std::map<std::pair<Expr, std::size_t>, std::string> known_;
};

// That the subscripts of a PropAt or VariableAt name this slot.
std::string names_slot(Encoding& encoding, const Family& family, Expr node, std::size_t slot,
                       std::size_t stage);

}  // namespace gdlz::smt
