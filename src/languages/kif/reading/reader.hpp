#pragma once

#include "../rules/program.hpp"
#include "../syntax/form.hpp"

namespace gdlz::kif {

// A game of any dialect as sentences of GDL.
struct Rulesheet {
  SourcePtr source;
  Notation notation;
  bool is_epilog;
  Forms sentences;
};

// These two throw Error with all the faults that they find.
Rulesheet read_rulesheet(const SourcePtr& source, Diagnostics& warnings);
Program read_program(const Rulesheet& rulesheet, Diagnostics& warnings);

// Puts these ground terms in place of the facts that `init` gives.
void replace_initial_facts(Rulesheet& rulesheet, const std::vector<std::string>& facts);

}  // namespace gdlz::kif
