#pragma once

#include "../rules/program.hpp"

namespace gdlz::kif {

// The magic-sets rewriting, for relations that may have very many atoms: their rules are grounded only for
// the arguments that some caller may pass. The program gains the relations that list those, but no rules.
std::vector<Rule> limited_to_demand(Program& program, const std::vector<Rule>& rules, std::size_t many_atoms);

}  // namespace gdlz::kif
