#pragma once

#include "../rules/program.hpp"

namespace gdlz::kif {

// Gives each relation its level, and finds cycles through negation and keywords that read what they may not.
void analyse_dependencies(Program& program, Diagnostics& errors, Diagnostics& warnings);
// What is valid GDL, but seldom what its author meant.
void find_slips(const Program& program, Diagnostics& warnings);

}  // namespace gdlz::kif
