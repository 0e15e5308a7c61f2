#pragma once

#include <functional>
#include <unordered_map>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// Our syntax has no fixed points but those of defines. So each unknown of a Fixpoint is written as a define
// of its own, with the free indices as its parameters.
class RecursiveDefines {
 public:
  using FreshName = std::function<std::string(std::string_view)>;

  RecursiveDefines(Formulas& formulas, FreshName fresh_name)
      : formulas_(formulas), fresh_name_(std::move(fresh_name)) {}

  // With uses of those defines in place of each Fixpoint.
  Expr without_fixpoints(Expr node);
  // The head and the body of each define so far.
  const std::vector<std::pair<Expr, Expr>>& all() const { return defines_; }

 private:
  Exprs heads_for(Expr equations);

  Formulas& formulas_;
  FreshName fresh_name_;
  std::unordered_map<Expr, Expr> done_;
  std::unordered_map<Expr, Exprs> heads_;
  std::vector<std::pair<Expr, Expr>> defines_;
};

}  // namespace gdlz
