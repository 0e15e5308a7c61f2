#pragma once

#include "gdlz/analysis/prove/proof.hpp"

namespace gdlz {

// Throws Error for one that reads the play.
Exprs assumptions_of(const ProofJob& job, SymbolicRules& rules);
// For a claim with `can_force`, which a proved pattern decides and Z3 cannot.
Proof prove_strategy_claim(const ProofJob& job, SymbolicRules& rules, Expr claim);

}  // namespace gdlz
