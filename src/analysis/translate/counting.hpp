#pragma once

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// |Sub(Σ)|: the distinct subformulas of ground formulas, once they are rewritten to ¬, ∧ and ○.
std::size_t count_subformulas(Formulas& formulas, const Exprs& ground);

// The formula nodes of formulas as they stand: quantifiers unexpanded, and each repeat counted again.
Integer count_written(const Exprs& formulas);

}  // namespace gdlz
