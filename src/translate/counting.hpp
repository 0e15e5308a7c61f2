#pragma once

#include "gdlz/logic/formula.hpp"

namespace gdlz {

// |Sub(Σ)|: the distinct subformulas of ground formulas, once they are rewritten to ¬, ∧ and ○.
std::size_t count_subformulas(Formulas& formulas, const Exprs& ground);

// The formula nodes of a formula as it stands, quantifiers unexpanded.
std::size_t count_written(Expr formula);

}  // namespace gdlz
