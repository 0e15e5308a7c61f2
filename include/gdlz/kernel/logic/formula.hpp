#pragma once

// Terms and formulas are nodes of one shared graph. `Formulas` makes each distinct node once, so
// equal expressions are equal pointers. Nodes never change and live as long as their store.

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "gdlz/kernel/base/integer.hpp"
#include "gdlz/kernel/base/source.hpp"
#include "gdlz/kernel/logic/signature.hpp"

namespace gdlz {

// Each kind's comment gives its `symbol`, if it has one, and then its operands.
enum class Kind : std::uint8_t {
  // Terms
  Number,
  Name,
  Index,       // a number of its own
  Variable,    // slot
  VariableAt,  // family; subscripts
  Reading,     // arguments, if any. As a Label, but a term
  Primed,      // Variable or VariableAt
  Element,     // position, Members. In a nested list, each item is an Element of one row
  Argument,    // position; Name. A parameter of the action that the agent takes, or 0
  Reward,      // agent
  Opponent,    // agent
  Negate,
  Abs,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Min,
  Max,
  Xor,
  Power,
  If,     // formula, term, term
  Fold,   // the Kind that joins; Index, domain, term
  Cases,  // Case..., and perhaps a term for when none applies. Those that apply must agree
  Case,   // Index..., guard, term
  // Domains
  Between,  // low, high
  Members,  // `as_list` for a list, whose repeats count
  AllIntegers,
  // Formulas
  True,
  False,
  Prop,    // slot
  PropAt,  // family; subscripts
  Label,   // arguments, if any. An atom known only by the name in its origin
  Recur,   // position. The unknown of that equation, in the innermost Fixpoint
  Initial,
  Terminal,
  Wins,    // agent
  Legal,   // action; agent, parameters
  Does,    // action; agent, parameters
  Chose,   // action; Name. `does`, whatever the parameters
  Vector,  // a term for each variable
  Less,
  LessEqual,
  Equal,
  NotEqual,
  GreaterEqual,
  Greater,
  Not,
  And,
  Or,
  Implies,
  Iff,
  Next,
  StrongNext,
  Always,
  Eventually,
  Until,
  Release,
  Forall,    // Index, domain, formula
  Exists,    // Index, domain, formula
  Some,      // Index..., formula. `exists` over all integers, the domains being part of the formula
  CanForce,  // Members, formula
  // goal, Equations, and as written the arguments of the define. The goal's truth under the least solution
  Fixpoint,
  Equations,  // for each unknown, a formula in which Recur stands only beneath And and Or
};

inline constexpr std::size_t as_list = 1;

enum class Sort : std::uint8_t { Formula, Number, Name, Agent, Domain };

// What an expression depends on, as bits.
namespace uses {
inline constexpr unsigned state = 1U << 0U;
inline constexpr unsigned move = 1U << 1U;
inline constexpr unsigned prime = 1U << 2U;
inline constexpr unsigned temporal = 1U << 3U;
inline constexpr unsigned strategy = 1U << 4U;
inline constexpr unsigned fault = 1U << 5U;  // evaluating it may be an error
inline constexpr unsigned head = 1U << 6U;   // terminal, wins, legal or reward
inline constexpr unsigned binder = 1U << 7U;
inline constexpr unsigned condition = 1U << 8U;  // an If
inline constexpr unsigned recursion = 1U << 9U;  // a Recur that no Fixpoint within it binds

inline constexpr unsigned path = move | prime | temporal;
inline constexpr unsigned play = state | path | strategy;
}  // namespace uses

// Where a node was written. Only indices, and nodes that can fail, have one.
struct Origin {
  std::string name;
  Place place;
};

struct Node;
using Expr = const Node*;
using Exprs = std::vector<Expr>;

struct Node {
  Kind kind = Kind::True;
  Sort sort = Sort::Formula;
  std::uint16_t used = 0;
  std::uint32_t symbol = 0;
  std::uint32_t depth = 1;
  std::uint32_t size = 1;  // as a tree, saturating
  Integer value;
  const Origin* origin = nullptr;
  std::span<const Expr> operands;
  std::span<const Expr> free;  // the indices that it does not bind itself

  Expr operator[](std::size_t position) const { return operands[position]; }
  Expr last() const { return operands.back(); }
  bool is(Kind other) const { return kind == other; }
  bool has(unsigned use) const { return (used & use) != 0; }
  bool is_constant() const { return kind == Kind::Number || kind == Kind::Name; }
  bool is_comparison() const { return kind >= Kind::Less && kind <= Kind::Greater; }
  bool is_atom() const { return kind >= Kind::True && kind <= Kind::Greater; }
  bool is_temporal() const { return kind >= Kind::Next && kind <= Kind::Release; }
  bool mentions(Expr index) const;
  std::span<const Expr> bound() const;  // the indices that it binds
  Place place() const { return origin != nullptr ? origin->place : Place{}; }
};

// The store of nodes over one signature. Any number of threads may read nodes; one may make them.
class Formulas {
 public:
  Formulas();
  ~Formulas();
  Formulas(const Formulas&) = delete;
  Formulas& operator=(const Formulas&) = delete;

  Signature& signature() { return signature_; }
  const Signature& signature() const { return signature_; }

  // These build exactly what is asked, except that a family with subscripts that are constant and in
  // range becomes its slot. Simplifier folds.
  Expr make(Kind kind, const Exprs& operands = {}, std::size_t symbol = 0, const Origin* origin = nullptr);
  Expr remake(Expr node, const Exprs& operands);
  // With `to` in place of each `from`, which is an index or reads the play.
  Expr replaced(Expr node, Expr from, Expr to);
  // From the root down: a node for which `change` gives an expression becomes that, and any other is looked
  // into.
  Expr rewritten(Expr root, const std::function<Expr(Expr)>& change);
  // Copies in which `indices`, and all indices bound within, are new. So a copy can be put under any binder.
  Exprs renamed_apart(const Exprs& expressions, const Exprs& indices);
  Expr number(const Integer& value);
  Expr name(std::size_t number);
  Expr constant(Sort sort, const Integer& value);
  Expr truth(bool value) { return make(value ? Kind::True : Kind::False); }
  Expr negation(Expr formula) { return make(Kind::Not, {formula}); }
  // And or Or of any number of formulas.
  Expr chain(Kind kind, const Exprs& formulas);
  Expr fresh_index(Sort sort, std::string name, Place place);
  const Origin* origin(std::string name, Place place = {});

  std::size_t size() const;

 private:
  struct Table;
  Expr intern(Node node);

  Signature signature_;
  std::unique_ptr<Table> table_;
  std::uint32_t indices_ = 0;
};

// Visits each distinct node once, parents first, and looks beneath it when `visit` returns true.
void for_each_node(Expr root, const std::function<bool(Expr)>& visit);
Exprs collect(Expr root, const std::function<bool(Expr)>& wanted);
// The operands of an And, none for `true`, or else the formula itself.
Exprs conjuncts_of(Expr formula);
// For the Element of `a[i]` in `a[i][j]`, that of `[j]` in the first row. Null for a list without rows.
Expr row_within(Expr element);

}  // namespace gdlz
