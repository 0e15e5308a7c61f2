#pragma once

#include "system.hpp"

namespace gdlz::smt {

// Simple facts that may hold throughout: bounds, comparisons of the rules, and which propositions go
// together.
Exprs guesses(System& system, const Exprs& hints);
Exprs linear_equations(System& system);
// The largest part of them that is inductive (Houdini).
Exprs inductive_part(System& system, Exprs guesses);
// Whether the conjunction holds at first, is kept by every step, and rules the hazard out.
bool is_proof(System& system, const Exprs& invariant, const Hazard& hazard);
Exprs without_surplus(System& system, Exprs invariant, const Hazard& hazard);

// Solves Horn clauses with Spacer, for what `known` lacks. Nothing unless that is found, and can be said in
// GDLZ.
std::optional<Exprs> solve_horn(System& system, const Exprs& known, const Hazard& hazard, double seconds);

}  // namespace gdlz::smt
