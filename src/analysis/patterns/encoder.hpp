#pragma once

#include "automata.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz::patterns {

// How a variable or an index lies on a track: its value is origin + sign * track.
struct Placing {
  Track track = 0;
  int sign = 1;
  Integer origin;

  Integer on_track(const Integer& value) const { return (value - origin) * sign; }
  Integer value_at(const Integer& reading) const { return origin + reading * sign; }
};

// Turns simplified formulas into automata. It takes linear arithmetic, division by constants, min, max, abs,
// if, quantifiers, and in base 2 xor. It throws NoPattern for all else, and for whatever could be an error in
// play.
class Encoder {
 public:
  Encoder(Formulas& formulas, const Automata& automata)
      : formulas_(formulas), automata_(automata), simplifier_(formulas, {.unrolled_nodes = 0}) {}

  void place(Expr leaf, const Placing& placing);
  // The placings, on a new track each, that between them cover the values for which the formula can hold.
  std::vector<Placing> placings_for(Expr index, std::span<const Expr> indices, Expr formula);
  Dfa of(Expr formula);
  Dfa of_some(std::span<const Expr> indices, Expr formula);

  // Gives the automaton of a `can_force`.
  std::function<Dfa(Expr)> strategy;

 private:
  Dfa comparison(Expr atom);
  Dfa without_term(Expr atom, Expr term);
  Dfa with_xor(Expr atom, Expr term);
  bool add_linear(Expr term, const Integer& factor, std::map<Track, Integer>& weights,
                  Integer& constant) const;
  Expr innermost_nonlinear(Expr term) const;
  [[noreturn]] void refuse(Expr node) const;

  static constexpr Track first_spare = 1000;
  Formulas& formulas_;
  const Automata& automata_;
  Simplifier simplifier_;
  Assumptions assumed_;
  std::unordered_map<Expr, Placing> placings_;
  std::unordered_map<Expr, Dfa> known_;  // of formulas without free indices
  Track spare_ = first_spare;
};

}  // namespace gdlz::patterns
