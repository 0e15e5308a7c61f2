#pragma once

#include "gdlz/kernel/logic/simplifier.hpp"
#include "gdlz/kernel/model/evaluator.hpp"
#include "rule_text.hpp"

namespace gdlz {

// Definitions 8 and 10, for a complete path.
class PathTranslator {
 public:
  PathTranslator(const Path& path, GdlSignature& gdl, SizeGuard& size_guard, bool literal);

  // For a formula that Grounding has written out.
  Expr formula(Expr node, std::size_t stage);
  std::string model();

 private:
  Expr translated(Expr node, std::size_t stage);
  Expr temporal(Expr node, std::size_t stage);
  Expr atom(Expr node, std::size_t stage);
  Expr legal(Agent agent, const Action& action, std::size_t stage);
  // The literals that tell a state from another, or from all others on the path.
  Exprs differences(View state, std::optional<View> other);

  const Path& path_;
  const Model& model_;
  Formulas& formulas_;
  GdlSignature& gdl_;
  SizeGuard& size_guard_;
  bool literal_;
  Simplifier simplifier_;
  Evaluator evaluator_;
  RowSet states_;
  std::vector<std::vector<std::size_t>> stages_of_;  // a path may come back to a state
  std::set<std::size_t> changing_props_;
  std::map<std::pair<Expr, std::size_t>, Expr> done_;
};

}  // namespace gdlz
