#pragma once

#include "gdl_signature.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

// The abbreviations of rules that were made and not read, and the terms that formulas may name.
class NamedDefines {
 public:
  NamedDefines(const Model& model, Namer& names);

  Expr shortened(Expr expression, bool at_root = true);
  // Each head with its body. Ask for them after all rules are shortened.
  std::vector<std::pair<Expr, Expr>> used();

 private:
  Expr head_of(const Abbreviations::Define& define);

  Formulas& formulas_;
  Abbreviations abbreviations_;
  std::vector<Abbreviations::Define> terms_;  // that are no abbreviations
  std::map<std::size_t, std::string> named_;
  std::set<std::size_t> used_;
};

}  // namespace gdlz
