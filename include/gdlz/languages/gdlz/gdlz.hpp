#pragma once

// The reader of GDLZ. The grammar gives a syntax tree, the resolver gives its names their meaning and makes
// formulas, and the classification splits each rule into clauses, which the kernel compiles. Formulas about
// games of all other languages are read here too.

#include "gdlz/kernel/model/language.hpp"
#include "gdlz/kernel/native/word_code.hpp"

namespace gdlz {

using native::Backend;

struct RulesOptions {
  Settings settings;
  Backend backend = Backend::Native;
  std::optional<Position> position;
  Amendment amend;
};

// Throws Error with the faults of all statements.
Game load_rules(const SourcePtr& source, const RulesOptions& options = {});
GameFamily family_of_rules(const SourcePtr& source, const RulesOptions& options = {});

// A model of any language, with GDLZ's formulas over the names of its signature.
Game with_formulas(std::shared_ptr<const Model> model, Diagnostics warnings = {});

Language gdlz_language();

}  // namespace gdlz
