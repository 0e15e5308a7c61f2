#pragma once

#include <map>

#include "gdlz/kernel/base/sexpr.hpp"

namespace gdlz::ggp {

// Our reader ignores case and takes `(noop)` for `noop`, but a game server may tell them apart. A rulesheet
// can have both the role `X` and the mark `x`, so a word is spelt as in the rules from which it flows into a
// legal move.
class Spelling {
 public:
  explicit Spelling(SourcePtr rules);

  std::string of_move(const std::string& move) const;

 private:
  // A place for a term: a name in lower case, and the position of one of its arguments.
  using Slot = std::pair<std::string, std::size_t>;
  using Variables = std::multimap<std::string, Slot>;

  void read(const SExpr& term, bool is_head, Variables& variables);
  std::string spelt(const SExpr& term, const Slot& slot) const;

  SourcePtr rules_;
  std::vector<SExpr> sentences_;
  std::multimap<Slot, const SExpr*> written_;  // in the heads of rules
  std::multimap<Slot, Slot> sources_;          // the slots from which a variable carries terms to this one
};

}  // namespace gdlz::ggp
