#pragma once

#include "../rules/program.hpp"

namespace gdlz::kif {

// Rules with the same meaning and fewer ground instances: the literals that share a variable which
// the head lacks become a relation of their own. The program gains those relations, but no rules.
std::vector<Rule> split_rules(Program& program, const std::vector<Rule>& rules,
                              const std::function<bool(const Rule&)>& may_split);

}  // namespace gdlz::kif
