#pragma once

#include "../rules/program.hpp"
#include "../syntax/form.hpp"

namespace gdlz::kif {

// A rule whose literals stand as they were written.
struct WrittenRule {
  Rule rule;
  Forms variables;  // by number, where each first stands
};

// Adds the rules to the program, each with its tests after the literals that bind their variables. A rule
// with a variable that nothing binds is an error, unless it is a helper whose callers all bind it; that draws
// a warning in KIF. So does an unsafe `base` or `input`, which is left out.
void add_safely(Program& program, std::vector<WrittenRule> rules, Diagnostics& errors, Diagnostics& warnings);

}  // namespace gdlz::kif
