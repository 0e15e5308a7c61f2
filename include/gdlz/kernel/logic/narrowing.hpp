#pragma once

// Solving for an index without trying its values: comparisons that are piecewise linear in it give
// intervals, and the connectives combine them. The same code serves a running game, where the state
// is known, and the compiler, where only ranges are.

#include <functional>
#include <optional>
#include <unordered_map>

#include "gdlz/kernel/base/integer_set.hpp"
#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// What narrowing may ask about the expressions that hold no open index.
class Knowledge {
 public:
  virtual ~Knowledge() = default;

  // Nothing means "not known as a whole": narrowing then looks at the parts.
  virtual std::optional<bool> known_truth(Expr formula, std::size_t stage) = 0;
  virtual std::optional<Range> known_range(Expr term, std::size_t stage) = 0;
  // The range of a variable, parameter, reward or index whose value is not known.
  virtual Range leaf_range(Expr leaf) = 0;
  virtual std::optional<std::size_t> known_last_stage() = 0;
  // Boxes of parameters outside which a `legal` atom is false. True if it holds throughout them.
  virtual bool legal_boxes(Expr atom, std::size_t stage, std::vector<std::vector<Range>>& boxes) = 0;
};

// Knowledge of no particular state.
class Assumptions final : public Knowledge {
 public:
  Range variables;
  Range parameters;  // of legal actions
  Range rewards;
  Range others;  // outer indices, and terms that have no range of their own
  std::unordered_map<Expr, Range> particular;

  // Everything is bounded, by nothing in particular: under this an index is finite if it is pinned down.
  static Assumptions all_finite();

  std::optional<bool> known_truth(Expr formula, std::size_t stage) override;
  std::optional<Range> known_range(Expr term, std::size_t stage) override;
  Range leaf_range(Expr leaf) override;
  std::optional<std::size_t> known_last_stage() override { return {}; }
  bool legal_boxes(Expr atom, std::size_t stage, std::vector<std::vector<Range>>& boxes) override;
};

struct OpenIndex {
  Expr index;
  IntegerSet candidates = IntegerSet::all();
};
using OpenIndices = std::vector<OpenIndex>;

// The values of an index that make a formula true, and false, whichever candidates the other open
// indices take. The remaining values are undecided.
struct Verdicts {
  IntegerSet yes;
  IntegerSet no;
};

// These take simplified formulas.
Verdicts narrow(Knowledge& knowledge, const OpenIndices& open, std::size_t which, Expr formula,
                std::size_t stage = 0);
// Drops the candidates that cannot satisfy the formula. False if an index has none left.
bool tighten(Knowledge& knowledge, OpenIndices& open, Expr formula, std::size_t stage = 0);
// Drops the far candidates of an index that only a product or a quotient bounds, as in `i * i <= x`. True if
// any went.
bool cut_tails(Knowledge& knowledge, OpenIndices& open, std::size_t which, Expr formula, std::size_t stage);
// The quotients, powers and products without a constant factor, in which an index stands.
Exprs products_with(Expr index, Expr formula);
bool are_finite(std::span<const OpenIndex> open);
Range range_of(Knowledge& knowledge, Expr term);
std::optional<bool> decide(Knowledge& knowledge, Expr formula);

}  // namespace gdlz
