#pragma once

#include <map>

#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {

// An action of one agent is legal when its parameters satisfy the formula.
struct Legality {
  std::size_t symbol;
  Exprs parameters;
  Expr formula;
};

// For each solution of the indices under the guard, the target takes the value in the next state.
struct Effect {
  Exprs indices;
  Expr guard;
  Expr target;
  Expr value;
  Place place;
};

// The propositions and variables to which a conjunction gives values, each with a term that reads no state.
// Throws Error, which calls the state `subject`, for any other formula.
std::vector<std::pair<Expr, Expr>> assignments_of(Formulas& formulas, const Rule& rule,
                                                  std::string_view subject);

// The one model that a rule set picks, as simplified formulas in which no head is left. Throws Error
// for a cycle among the heads, an unpinned index or an incomplete initial state.
class Analysis {
 public:
  Analysis(Formulas& formulas, const RuleSet& rules);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  std::vector<std::size_t> initial_props;
  Exprs initial_values;  // a term for each variable, which reads no state
  Expr terminal = nullptr;
  Exprs wins;
  Exprs rewards;
  std::vector<std::vector<Legality>> legal;  // by agent
  std::vector<Effect> effects;

  // Simplifies, and replaces each head by what it stands for.
  Expr without_heads(Expr expression) { return inliner_.simplify(expression); }

 private:
  // A clause about one agent's head. Its results are the target's parameters, then the value.
  struct Definition {
    Expr target;
    Block block;
    Place place;
  };
  using Key = std::tuple<Kind, std::size_t, Agent>;

  void read_initial(const Rule& rule);
  void collect_definitions(const RuleSet& rules, bool unrolled);
  std::vector<std::size_t> matching(Expr head) const;
  bool wins_reads_rewards() const;
  // A topological order: each definition comes after those that it reads. If they form a cycle there is none,
  // and with `throws` the cycle is reported as an Error.
  std::optional<std::vector<std::size_t>> dependency_order(bool throws) const;
  Expr definition_of(Expr head);
  Expr reward_of(Expr head);
  void add_effects(const Clause& clause);

  Formulas& formulas_;
  Simplifier inliner_;
  std::vector<Definition> definitions_;
  std::map<Key, std::vector<std::size_t>> by_head_;
  std::unordered_map<Expr, Expr> inlined_;
  bool has_default_rewards_ = true;
};

}  // namespace gdlz
