#pragma once

#include "../lowering/lowered.hpp"
#include "memory.hpp"

namespace gdlz::goals {

struct SetupFormulas {
  Expr holds;
  std::map<Object, Exprs> witnesses;  // for each object, formulas that say that a quantifier holds for it
};

// With its quantifiers written out, since the order of their bindings tells what is remembered. `unmarked`
// gives the marks in a condition their meanings.
SetupFormulas setup_rules(Lowered& lowered, const SetupPart& setup, Memory& memory,
                          const std::function<Expr(Expr)>& unmarked);

}  // namespace gdlz::goals
