#pragma once

// Brings formulas to the small form that evaluators and compilers take. Constants are folded and
// negations pushed to the atoms; `->`, `>`, `>=`, vectors and `does` are gone. A quantifier is
// removed where an equation pins its index or it has few values, and otherwise becomes a `Some`,
// which is solved when the game runs.

#include <unordered_map>
#include <unordered_set>

#include "gdlz/kernel/logic/narrowing.hpp"
#include "gdlz/kernel/logic/rule_set.hpp"

namespace gdlz {

// The values of the indices that satisfy all conditions, and expressions that depend on them.
struct Block {
  Exprs indices;
  Exprs conditions;
  Exprs results;
};

using Substitution = std::unordered_map<Expr, Expr>;

class Simplifier {
 public:
  struct Options {
    Assumptions assumed;
    // A quantifier is unrolled while its copies stay within this many nodes.
    std::size_t unrolled_nodes = 200'000;
    // An index that is no subscript is better solved than unrolled beyond this many values.
    std::size_t unrolled_values = 32;
    // Keeps instances apart, where an equation would make one of them.
    bool unrolls_first = false;
    // Gives what a terminal, wins, legal or reward node stands for, simplified, when they are to be replaced.
    std::function<Expr(Expr)> definition_of;
  };

  explicit Simplifier(Formulas& formulas) : formulas_(formulas) {}
  Simplifier(Formulas& formulas, Options options) : formulas_(formulas), options_(std::move(options)) {}

  // Throws Error for an index over `int` that nothing pins down.
  Expr simplify(Expr expression) { return substitute(expression, {}); }
  Expr substitute(Expr expression, Substitution replacements);
  Block substitute(const Block& block, Substitution replacements);

  // These take and give simplified expressions.
  Expr make(Kind kind, const Exprs& operands, std::size_t symbol = 0, const Origin* origin = nullptr);
  Expr negate(Expr formula);
  Expr all_of(const Exprs& formulas) { return junction(Kind::And, formulas); }
  Expr any_of(const Exprs& formulas) { return junction(Kind::Or, formulas); }

  // The simplified block of a clause; its results are the target and the value.
  Block open(const Clause& clause);
  // Blocks with the same solutions between them, and as few indices as can be.
  std::vector<Block> eliminate(Block block);
  // That the block has a solution.
  Expr satisfiable(Block block);

  Formulas& formulas() { return formulas_; }
  Assumptions& assumed() { return options_.assumed; }

 private:
  struct Rewriting;
  class Elimination;

  Expr rewrite(Expr node, Rewriting& rewriting);
  Expr rewrite_parts(Expr node, Rewriting& rewriting);
  Expr rewrite_quantifier(Expr node, Rewriting& rewriting);
  void bind(Block& block, Expr index, Expr domain);
  void require_pinned(const Block& block, const Exprs& unbounded);
  Expr junction(Kind kind, const Exprs& formulas);
  Expr comparison(Kind kind, Expr left, Expr right);
  Expr arithmetic(Kind kind, const Exprs& operands, const Origin* origin);
  Expr conditional(const Exprs& operands);
  Expr fixpoint(Expr goal, Expr equations);
  Expr temporal(Kind kind, const Exprs& operands);
  Expr unrolled_fold(const Exprs& operands, Kind operation, const Origin* origin);
  Expr cases(const Exprs& operands, const Origin* origin);
  Expr by_agent(Kind kind, const Exprs& operands, std::size_t symbol);

  Formulas& formulas_;
  Options options_;
  std::unordered_set<Expr> simple_;
  std::unordered_map<Expr, Expr> negations_;
};

}  // namespace gdlz
