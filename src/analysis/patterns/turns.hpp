#pragma once

#include <set>

#include "automata.hpp"
#include "gdlz/kernel/logic/analysis.hpp"
#include "gdlz/kernel/model/model.hpp"
#include "relaxation.hpp"

namespace gdlz::patterns {

// Propositions and variables, in the order of their slots.
struct BySlot {
  bool operator()(Expr a, Expr b) const {
    return std::pair(a->kind, a->symbol) < std::pair(b->kind, b->symbol);
  }
};
using Slots = std::set<Expr, BySlot>;
// A term for each variable, and a formula for each proposition.
using Assignment = std::map<Expr, Expr, BySlot>;

// The actions of one symbol, with some of its parameters fixed.
struct MoveRule {
  std::size_t symbol = 0;
  Exprs arguments;  // constants, and the indices of `parameters`
  Exprs parameters;
  Expr guard = nullptr;
  Assignment changes;
  Expr clash = nullptr;  // that two of its effects disagree
};

// The rules while some propositions and variables have known values, under which one agent moves and the
// other has one action, with which it waits.
struct Turn {
  Assignment fixed;
  Agent mover = 0;
  Expr can_wait = nullptr;
  Expr terminal = nullptr;
  Exprs wins;
  std::vector<MoveRule> moves;
};

// Reads the rules of a game of two, turn by turn. Throws NoPattern for rules of another shape.
class TurnReader {
 public:
  TurnReader(Formulas& formulas, const RuleSet& rules, Budget budget);

  Formulas& formulas() const { return formulas_; }
  const Analysis& analysis() const { return analysis_; }
  Analysis& analysis() { return analysis_; }
  // All on which the course and the outcome of the game depend. Effects on the others are left out.
  const Slots& relevant() const { return relevant_; }
  Slots slots_in(Expr expression) const;
  // What may tell whose turn it is: for each action without parameters that is legal here, the slots that it
  // reads. The state may be of any model with this signature.
  std::vector<Slots> markers_of_the_turn(const Model& model, View state) const;
  Assignment values_in(const Model& model, View state, const Slots& slots) const;

  Turn read(const Assignment& fixed, Relaxation& relaxation);
  // A formula or term about the terminal states of a turn, as simple as that makes it.
  Expr at_the_end(const Assignment& fixed, Expr expression);

 private:
  struct Draft;
  void split(const Draft& draft, Relaxation& relaxation, std::vector<MoveRule>& moves);
  MoveRule finished(const Draft& draft, Relaxation& relaxation);
  Expr next_value(Expr target, const std::vector<std::pair<Expr, Expr>>& effects, Exprs& clashes);

  Formulas& formulas_;
  Analysis analysis_;
  Budget budget_;
  Simplifier simplifier_;
  Slots relevant_;
  Exprs parameters_;  // by position, the same for all actions
  Exprs ending_;      // the conjuncts of `terminal` in the turn that is being read
};

}  // namespace gdlz::patterns
