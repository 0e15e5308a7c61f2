#pragma once

#include <unordered_map>

#include "gdlz/kernel/logic/formula.hpp"
#include "gdlz/kernel/model/layout.hpp"
#include "gdlz/kernel/native/word_code.hpp"

namespace gdlz::compiled {

using namespace native;

// What all programs of a game are compiled against.
struct Target {
  Formulas& formulas;
  const Signature& signature;
  const Layout& layout;
  const State& initial;
  Backend backend;
};

// Writes the code of simplified expressions without heads. Each call may use the temps from `t` up.
class Writer {
 public:
  // Without a move, the code is for the last stage. With one, primes read the Out area.
  Writer(const Target& target, bool has_move) : target_(target), has_move_(has_move) {}

  Operand value(Expr term, int t);
  // These two leave their result in temp `t`.
  void load(Expr term, int t) { copy(t, value(term, t)); }
  void flag(Expr formula, int t);
  void jump_if(Expr formula, bool truth, Label label, int t);
  // A PropAt's or VariableAt's slot.
  void locate(Expr node, int t);

  // Loops over the values of the indices that satisfy a formula. `body` may use the temps from the one it is
  // given. Where an index has more than `most_values` to try, the code gives up: the Evaluator solves for it.
  using Body = std::function<void(int t)>;
  void for_each_solution(std::span<const Expr> indices, Expr formula, Word most_values, int t,
                         const Body& body);

  // Tests of these cost less without jumps, which play makes hard to predict.
  static bool is_best_without_jumps(Expr formula);

  void emit(Op op, Operand to, Operand from, Kind comparison = Kind::Equal, Label label = give_up);
  void jump_if(Operand left, Kind comparison, Operand right, Label label) {
    emit(Op::JumpIf, left, right, comparison, label);
  }
  void jump(Label label) { emit(Op::Jump, {}, {}, Kind::Equal, label); }
  Label new_label() { return code_.labels++; }
  void mark(Label label) { emit(Op::Mark, {}, {}, Kind::Equal, label); }
  Program finish(Operand result);

 private:
  void copy(int t, const Operand& from);
  Operand not_compiled();
  Operand word_of(const Integer& value) { return value.is_word() ? constant(value.word()) : not_compiled(); }
  Operand variable(Expr node, Area area, int t);
  Operand action_word(Expr node, std::size_t position) const;
  void position_in(const Domain& domain, int t);
  void operate(Kind kind, int t, const Operand& right);
  Operand element(Expr term, int t);
  void cases(Expr term, int t);
  void flag_of_literals(Expr junction, int t);
  bool is_too_long() const;
  void loop(Expr index, const Exprs& lows, const Exprs& highs, Word most_values, int t, const Body& body);
  void flag_of_some(Expr formula, int t);
  Operand fold(Expr term, int t);
  Operand power(Expr term, int t);
  void conditional(Expr term, int t);
  void flag_of_fixpoint(Expr formula, int t);
  Operand word_of_unknown(std::size_t unknown) const {
    return temp(unknowns_temp_ + static_cast<int>(unknown / word_bits));
  }

  const Target& target_;
  bool has_move_;
  WordCode code_;
  std::unordered_map<Expr, int> index_temps_;  // within their loops
  int unknowns_temp_ = 0;                      // the first that holds the bits of the innermost Fixpoint
};

}  // namespace gdlz::compiled
