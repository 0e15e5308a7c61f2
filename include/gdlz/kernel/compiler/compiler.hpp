#pragma once

// Turns a rule set into a Model. Each head, each box of legal actions and each update becomes a short program
// on machine words. Where a program gives up, as on an overflow, the exact Evaluator answers instead.

#include "gdlz/kernel/logic/rule_set.hpp"
#include "gdlz/kernel/model/model.hpp"
#include "gdlz/kernel/native/word_code.hpp"

namespace gdlz {

// Throws Error if the rules pick no model: see Analysis.
std::shared_ptr<const Model> compile_rules(std::shared_ptr<Formulas> formulas, RuleSet rules,
                                           native::Backend backend);

}  // namespace gdlz
