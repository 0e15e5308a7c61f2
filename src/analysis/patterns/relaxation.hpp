#pragma once

#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz::patterns {

// Rules say `s in 1..sizes[m]` where `s <= heap[m]` already sees to it. Such a constant would stand in every
// automaton, and would hide from small positions what large ones are like. So each comparison that is decided
// within the bounds of the variables is dropped. Within those bounds the game stays the same.
class Relaxation {
 public:
  // For a comparison that reads an unknown param: whether it follows from these conditions .
  using Follows = std::function<bool(Expr comparison, const Exprs& conditions)>;

  Relaxation(Formulas& formulas, Assumptions bounds, Exprs unknowns = {}, Follows follows = {})
      : simplifier_(formulas, {.unrolled_nodes = 0}),
        bounds_(std::move(bounds)),
        unknowns_(std::move(unknowns)),
        follows_(std::move(follows)) {}

  // A formula that is the same wherever the conditions hold.
  Expr of(Expr formula, const Exprs& conditions = {}, Exprs indices = {});

 private:
  Expr of_comparison(Expr comparison, const Exprs& conditions, const Exprs& indices);

  Simplifier simplifier_;
  Assumptions bounds_;
  Exprs unknowns_;
  Follows follows_;
};

}  // namespace gdlz::patterns
