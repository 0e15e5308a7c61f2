#pragma once

#include <functional>
#include <vector>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// The truth of a formula that holds no Recur.
using LeafTruth = std::function<bool(Expr)>;

// The least solution of Equations, by Kleene iteration.
std::vector<bool> least_solution(Expr equations, const LeafTruth& truth);
// The truth of a Fixpoint's goal, or of an equation, when the unknowns have these values.
bool truth_under(const std::vector<bool>& unknowns, Expr formula, const LeafTruth& truth);
// The same formula with an atom in place of each unknown.
Expr with_unknowns(Formulas& formulas, Expr formula, const Exprs& atoms);

}  // namespace gdlz
