// The resolver's part for terms that hold formulas: `if`, `[φ]` and `count`.

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "resolver.hpp"

namespace gdlz {

namespace {

constexpr unsigned later_stages = uses::prime | uses::temporal;

// The kernel's terms are read at one stage, or with a prime at the next. So an atom with `if next p then a
// else b` in it becomes two cases of `next p`, one with a and one with b: Shannon's expansion.
class Lifting {
 public:
  Lifting(Formulas& formulas, Place place) : formulas_(formulas), place_(std::move(place)) {}

  Expr of(Expr formula) {
    if (!formula->has(uses::condition) || !formula->has(later_stages)) return formula;
    if (formula->is_atom()) return expanded(without_folds(formula));
    Exprs parts;
    for (Expr part : formula->operands) parts.push_back(part->sort == Sort::Formula ? of(part) : part);
    return formulas_.remake(formula, parts);
  }

 private:
  static Expr first_in(Expr node) {
    if (!node->has(uses::condition) || !node->has(later_stages)) return nullptr;
    if (node->is(Kind::If) && (*node)[0]->has(later_stages)) return node;
    for (Expr operand : node->operands) {
      if (Expr found = first_in(operand)) return found;
    }
    return nullptr;
  }

  Expr expanded(Expr atom) {
    constexpr std::size_t most_cases = 1U << 16U;
    Expr choice = first_in(atom);
    if (choice == nullptr) return atom;
    if (++cases_ > most_cases)
      throw Error(place_, "this has too many conditions on later stages",
                  "the limit is 16 in one comparison");
    const auto branch = [&](Expr guard, Expr value) {
      return formulas_.make(Kind::And, {guard, expanded(formulas_.replaced(atom, choice, value))});
    };
    return formulas_.make(Kind::Or, {branch((*choice)[0], (*choice)[1]),
                                     branch(formulas_.negation((*choice)[0]), (*choice)[2])});
  }

  // A condition cannot leave the binder of its index, so such a fold is written out.
  Expr without_folds(Expr node) {
    constexpr int most_values = 1000;
    if (first_in(node) == nullptr) return node;
    Exprs parts;
    if (!node->is(Kind::Fold)) {
      for (Expr part : node->operands)
        parts.push_back(part->sort == Sort::Formula ? part : without_folds(part));
      return formulas_.remake(node, parts);
    }
    Expr domain = Simplifier(formulas_).simplify((*node)[1]);
    const std::optional<IntegerSet> values = constant_values(domain);
    if (!values || values->size() > most_values)
      throw Error(place_, "a condition on later stages can be counted only over a small constant range");
    for (const Integer& value : values->members())
      parts.push_back(without_folds(
          formulas_.replaced(node->last(), (*node)[0], formulas_.constant((*node)[0]->sort, value))));
    if (parts.empty()) return formulas_.remake(node, {(*node)[0], domain, formulas_.number(0)});
    return parts.size() == 1 ? parts[0] : formulas_.make(static_cast<Kind>(node->symbol), parts);
  }

  Formulas& formulas_;
  Place place_;
  std::size_t cases_ = 0;
};

}  // namespace

Expr Resolver::conditional(const Syntax& syntax) {
  Expr condition = resolve(syntax[0], Sort::Formula);
  Expr then = resolve(syntax[1]);
  Expr otherwise = resolve(syntax[2]);
  if (checks_sorts_ && then->sort == Sort::Formula && otherwise->sort == Sort::Number) {
    // The parser cannot tell a proposition from a variable, so after either it gives `else` no more than a
    // term.
    throw Error(place(syntax[2]), "this is a number, but the other branch is a formula",
                "if a comparison starts here, put it in brackets, as in: else (x = 0)");
  }
  if (then->sort == Sort::Formula || otherwise->sort == Sort::Formula) {
    require(then = as_formula(then), Sort::Formula, syntax[1]);
    require(otherwise = as_formula(otherwise), Sort::Formula, syntax[2]);
    return formulas_.make(Kind::And,
                          {formulas_.make(Kind::Implies, {condition, then}),
                           formulas_.make(Kind::Implies, {formulas_.negation(condition), otherwise})});
  }
  const Sort sort = is_named(then) ? Sort::Name : Sort::Number;
  require(then, sort, syntax[1]);
  require(otherwise, sort, syntax[2]);
  return formulas_.make(Kind::If, {condition, then, otherwise});
}

Expr Resolver::indicator(Expr formula) {
  return formulas_.make(Kind::If, {formula, formulas_.number(1), formulas_.number(0)});
}

// The kernel primes variables alone, so `score' > x` becomes `forall h in int: h = x -> next score > h`.
Expr Resolver::without_primed_terms(Expr comparison, const Syntax& syntax) {
  const auto is_primed_term = [](Expr node) {
    return node->is(Kind::Primed) && !node->last()->is(Kind::Variable) && !node->last()->is(Kind::VariableAt);
  };
  if (formulas_.signature().terms.empty() || collect(comparison, is_primed_term).empty()) return comparison;
  std::vector<std::pair<Expr, Expr>> present;
  const std::function<Expr(Expr)> at_next_stage = [&](Expr node) -> Expr {
    if (node->is(Kind::Primed))
      return is_primed_term(node) || node->last()->operands.empty()
                 ? node->last()
                 : formulas_.rewritten(node->last(), [&](Expr part) {
                     return part == node->last() ? nullptr : at_next_stage(part);
                   });
    if (node->has(uses::prime)) return nullptr;
    if (!node->has(uses::play)) return node;
    Expr index = formulas_.fresh_index(Sort::Number, "now", place(syntax));
    present.emplace_back(index, node->sort == Sort::Formula ? indicator(node) : node);
    return node->sort == Sort::Formula ? formulas_.make(Kind::Equal, {index, formulas_.number(1)}) : index;
  };
  Expr result = formulas_.make(Kind::Next, {formulas_.rewritten(comparison, at_next_stage)});
  for (const auto& [index, term] : present)
    result = formulas_.make(
        Kind::Forall, {index, formulas_.make(Kind::AllIntegers),
                       formulas_.make(Kind::Implies, {formulas_.make(Kind::Equal, {index, term}), result})});
  return result;
}

Expr Resolver::with_path_conditions_outside(Expr formula, const Syntax& syntax) {
  return Lifting(formulas_, place(syntax)).of(formula);
}

}  // namespace gdlz
