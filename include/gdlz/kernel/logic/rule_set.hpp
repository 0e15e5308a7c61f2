#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

struct Binder {
  Expr index;
  Expr domain;
};

// One thing that a rule says: for all values of the binders that satisfy the guards, `target` is
// `value`. The target is a head (terminal, wins, legal) with the value `true`, a reward, or a
// proposition or variable of the next state.
struct Clause {
  std::vector<Binder> binders;
  Exprs guards;
  Expr target = nullptr;
  Expr value = nullptr;
  Place place;
};

struct Rule {
  Expr formula = nullptr;
  Place place;
};

// Names for parts of rules that were made and not read. They mean nothing, and only keep the text short.
struct Abbreviations {
  // Its parameters are the body's free indices.
  struct Define {
    std::string name;
    Expr body;
  };
  struct Use {
    std::size_t define;
    Exprs arguments;
  };

  std::vector<Define> defines;
  std::map<Expr, Use> uses;

  // With a Label for each use beneath the root, and with `at_root` for the root too.
  Expr shortened(Formulas& formulas, Expr root, bool at_root) const;
};

// A game as formulas: the paper's Σ, and the clauses that pick one of its models.
struct RuleSet {
  std::vector<Rule> rules;
  std::vector<Rule> claims;
  Rule initial;                      // the c of `initial <-> c`
  Expr completed_initial = nullptr;  // that rule, with the propositions that it leaves out false
  std::vector<Clause> definitions;   // of heads and rewards
  std::vector<Clause> effects;
  std::set<Expr> equivalences;   // the heads that have a `<->` rule
  std::size_t written_size = 0;  // formula nodes in the source of the rules
  Abbreviations abbreviations;

  // Changes each expression of each clause.
  void reword_clauses(const std::function<Expr(Expr)>& reworded);
  bool defines(Kind head) const {
    return std::ranges::any_of(definitions, [head](const Clause& clause) { return clause.target->is(head); });
  }
};

}  // namespace gdlz
