#pragma once

#include "../rules/program.hpp"

namespace gdlz::kif {

// Reads and checks a rulesheet. Throws Error with all its faults.
Program read_program(const SourcePtr& source, Diagnostics& warnings);
// Puts these ground terms in place of the facts that `init` gives.
void replace_initial_facts(Program& program, const std::vector<std::string>& facts);

}  // namespace gdlz::kif
