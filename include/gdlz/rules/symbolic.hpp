#pragma once

#include "gdlz/rules/game.hpp"

namespace gdlz {

// A rule set in which some params are unknowns, so that it stands for many games and is no model.
class SymbolicRules {
 public:
  // A list keeps its length.
  struct Param {
    std::string name;
    bool is_list;
    Exprs unknowns;  // indices that nothing binds
  };

  SymbolicRules(const SourcePtr& source, const RulesOptions& options,
                const std::vector<std::string>& unknown);

  Expr read(const SourcePtr& source, Sort sort);

  std::shared_ptr<Formulas> formulas = std::make_shared<Formulas>();
  RuleSet rules;
  std::vector<Param> params;
  Diagnostics warnings;

 private:
  std::shared_ptr<Scope> scope_;
};

}  // namespace gdlz
