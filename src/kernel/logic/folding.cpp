// The simplifier's rules for one node whose operands are simplified.
#include <algorithm>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/fixpoint.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {
namespace {

bool is_truth(Expr formula) { return formula->is(Kind::True) || formula->is(Kind::False); }

Kind dual(Kind kind) {
  switch (kind) {
    case Kind::And: return Kind::Or;
    case Kind::Or: return Kind::And;
    case Kind::Next: return Kind::StrongNext;
    case Kind::StrongNext: return Kind::Next;
    case Kind::Always: return Kind::Eventually;
    case Kind::Eventually: return Kind::Always;
    case Kind::Until: return Kind::Release;
    default: return Kind::Until;
  }
}

}  // namespace

Expr Simplifier::make(Kind kind, const Exprs& operands, std::size_t symbol, const Origin* origin) {
  if (kind >= Kind::Less && kind <= Kind::Greater) return comparison(kind, operands[0], operands[1]);
  if (kind >= Kind::Opponent && kind <= Kind::Power) return arithmetic(kind, operands, origin);
  if (kind >= Kind::Next && kind <= Kind::Release) return temporal(kind, operands);
  switch (kind) {
    case Kind::Not: return negate(operands[0]);
    case Kind::And:
    case Kind::Or: return junction(kind, operands);
    case Kind::Implies: return any_of({negate(operands[0]), operands[1]});
    case Kind::Iff:
      for (std::size_t side = 0; side < 2; ++side) {
        Expr other = operands[1 - side];
        if (is_truth(operands[side])) return operands[side]->is(Kind::True) ? other : negate(other);
      }
      break;
    case Kind::Vector: {
      Exprs equations;
      for (Expr value : operands) {
        equations.push_back(
            comparison(Kind::Equal, formulas_.make(Kind::Variable, {}, equations.size()), value));
      }
      return all_of(equations);
    }
    case Kind::Element:
      if (operands[0]->is_constant() && operands[0]->value >= 1 &&
          operands[0]->value <= operands[1]->operands.size()) {
        return (*operands[1])[operands[0]->value.to_size() - 1];
      }
      break;
    case Kind::If: return conditional(operands);
    case Kind::Fixpoint: return fixpoint(operands[0], operands[1]);
    case Kind::Fold: return unrolled_fold(operands, static_cast<Kind>(symbol), origin);
    case Kind::Cases: return cases(operands, origin);
    case Kind::Some: return satisfiable({{operands.begin(), operands.end() - 1}, {operands.back()}, {}});
    case Kind::Does: return by_agent(kind, operands, symbol);
    case Kind::Wins:
    case Kind::Legal:
    case Kind::Reward:
      if (options_.definition_of) return by_agent(kind, operands, symbol);
      break;
    case Kind::Terminal:
      if (options_.definition_of) return options_.definition_of(formulas_.make(kind));
      break;
    default: break;
  }
  return formulas_.make(kind, operands, symbol, origin);
}

// `does` and the heads are spelled out for a named agent, so any other agent term becomes cases.
Expr Simplifier::by_agent(Kind kind, const Exprs& operands, std::size_t symbol) {
  Expr agent = operands[0];
  if (!agent->is_constant()) {
    Exprs choices;
    Exprs named = operands;
    for (Agent each = 0; each < formulas_.signature().agents; ++each) {
      named[0] = formulas_.name(each);
      const Exprs choice{comparison(Kind::Equal, agent, named[0]), by_agent(kind, named, symbol)};
      choices.push_back(kind == Kind::Reward ? formulas_.make(Kind::Case, choice) : all_of(choice));
    }
    return kind == Kind::Reward ? cases(choices, nullptr) : any_of(choices);
  }
  if (kind != Kind::Does) return options_.definition_of(formulas_.make(kind, operands, symbol));
  Exprs parts{formulas_.make(Kind::Chose, {agent}, symbol)};
  for (std::size_t i = 1; i < operands.size(); ++i) {
    parts.push_back(comparison(Kind::Equal, formulas_.make(Kind::Argument, {agent}, i - 1), operands[i]));
  }
  return all_of(parts);
}

Expr Simplifier::negate(Expr formula) {
  if (is_truth(formula)) return formulas_.truth(formula->is(Kind::False));
  if (formula->is(Kind::Not)) return formula->last();
  if (const auto found = negations_.find(formula); found != negations_.end()) return found->second;
  Expr result = nullptr;
  if (formula->is_comparison() && !formula->has(uses::prime)) {
    result = comparison(opposite(formula->kind), (*formula)[0], (*formula)[1]);
  } else if (formula->is(Kind::Iff)) {
    result = formulas_.make(Kind::Iff, {(*formula)[0], negate((*formula)[1])});
  } else if (formula->is(Kind::And) || formula->is(Kind::Or) || formula->is_temporal()) {
    Exprs negated;
    for (Expr operand : formula->operands) negated.push_back(negate(operand));
    result = formulas_.make(dual(formula->kind), negated);
  } else {
    result = formulas_.negation(formula);
  }
  return negations_[formula] = result;
}

Expr Simplifier::junction(Kind kind, const Exprs& formulas) {
  const Kind neutral = kind == Kind::And ? Kind::True : Kind::False;
  Exprs kept;
  std::unordered_set<Expr> seen;
  for (Expr formula : formulas) {
    for (Expr part : formula->is(kind) ? formula->operands : std::span(&formula, 1)) {
      if (part->is(neutral) || !seen.insert(part).second) continue;
      if (part->is(Kind::Fixpoint) && !kept.empty() && kept.back()->is(Kind::Fixpoint) &&
          (*kept.back())[1] == (*part)[1]) {
        // Neighbouring Fixpoints over the same Equations are merged, so that those are solved once.
        kept.back() = fixpoint(junction(kind, {(*kept.back())[0], (*part)[0]}), (*part)[1]);
        continue;
      }
      if (!is_truth(part)) {
        kept.push_back(part);
        continue;
      }
      // This decides it, but an error to its left must still be met.
      while (!kept.empty() && !kept.back()->has(uses::fault)) kept.pop_back();
      kept.push_back(part);
      return formulas_.chain(kind, kept);
    }
  }
  return formulas_.chain(kind, kept);
}

Expr Simplifier::comparison(Kind kind, Expr left, Expr right) {
  if (kind == Kind::Greater || kind == Kind::GreaterEqual) return comparison(mirrored(kind), right, left);
  if (left->is_constant() && right->is_constant())
    return formulas_.truth(compare(kind, left->value, right->value));
  Expr result = formulas_.make(kind, {left, right});
  if (result->has(uses::fault | uses::prime)) return result;
  if (left == right) return formulas_.truth(compare(kind, 0, 0));
  if (!options_.assumed.particular.empty()) {
    if (const auto truth = decide(options_.assumed, result)) return formulas_.truth(*truth);
  }
  return result;
}

Expr Simplifier::arithmetic(Kind kind, const Exprs& operands, const Origin* origin) {
  if (std::ranges::all_of(operands, &Node::is_constant)) {
    std::optional<Integer> value = operands[0]->value;
    if (kind == Kind::Opponent) return formulas_.name(1 - value->to_size());
    if (kind == Kind::Negate) value = -*value;
    if (kind == Kind::Abs) value = abs(*value);
    for (std::size_t i = 1; i < operands.size() && value; ++i)
      value = calculate(kind, *value, operands[i]->value);
    if (value) return formulas_.number(*value);
  }
  if (operands.size() == 2 && operands[1]->is_constant()) {
    const bool additive = kind == Kind::Add || kind == Kind::Subtract || kind == Kind::Xor;
    const bool multiplicative = kind == Kind::Multiply || kind == Kind::Power || kind == Kind::Divide;
    if ((additive && operands[1]->value == 0) || (multiplicative && operands[1]->value == 1))
      return operands[0];
  }
  return formulas_.make(kind, operands, 0, origin);
}

Expr Simplifier::conditional(const Exprs& operands) {
  Expr condition = operands[0];
  if (is_truth(condition)) return operands[condition->is(Kind::True) ? 1 : 2];
  return operands[1] == operands[2] && !condition->has(uses::fault) ? operands[1]
                                                                    : formulas_.make(Kind::If, operands);
}

Expr Simplifier::fixpoint(Expr goal, Expr equations) {
  if (!goal->has(uses::recursion)) return goal;
  Expr whole = formulas_.make(Kind::Fixpoint, {goal, equations});
  if (whole->has(uses::play | uses::fault) || !whole->free.empty()) return whole;
  bool is_known = true;
  const auto truth = [&](Expr leaf) {
    is_known = is_known && is_truth(leaf);
    return leaf->is(Kind::True);
  };
  const bool holds = truth_under(least_solution(equations, truth), goal, truth);
  return is_known ? formulas_.truth(holds) : whole;
}

Expr Simplifier::temporal(Kind kind, const Exprs& operands) {
  Expr goal = operands.back();
  const bool settled = kind == Kind::Next         ? goal->is(Kind::True)
                       : kind == Kind::StrongNext ? goal->is(Kind::False)
                                                  : is_truth(goal) && !operands[0]->has(uses::fault);
  return settled ? goal : formulas_.make(kind, operands);
}

Expr Simplifier::unrolled_fold(const Exprs& operands, Kind operation, const Origin* origin) {
  Expr index = operands[0];
  Expr domain = operands[1];
  Expr kept = formulas_.make(Kind::Fold, operands, static_cast<std::size_t>(operation), origin);
  const std::optional<IntegerSet> values = constant_values(domain);
  if (!values || values->size() * operands[2]->size > options_.unrolled_nodes) return kept;
  Exprs terms;
  for (const Integer& value : values->members()) {
    terms.push_back(substitute(operands[2], {{index, formulas_.constant(index->sort, value)}}));
  }
  if (terms.empty()) return operation == Kind::Add || operation == Kind::Xor ? formulas_.number(0) : kept;
  return terms.size() == 1 ? terms[0] : arithmetic(operation, terms, nullptr);
}

Expr Simplifier::cases(const Exprs& operands, const Origin* origin) {
  const auto guard_of = [](Expr one) { return (*one)[one->operands.size() - 2]; };
  Exprs kept;
  for (Expr operand : operands) {
    if (!operand->is(Kind::Case) || !guard_of(operand)->is(Kind::False)) kept.push_back(operand);
  }
  if (!kept.empty() && !kept[0]->is(Kind::Case)) return kept[0];
  if (std::ranges::count(kept, Kind::Case, &Node::kind) == 1 && kept[0]->operands.size() == 2 &&
      guard_of(kept[0])->is(Kind::True)) {
    return kept[0]->last();
  }
  return formulas_.make(Kind::Cases, kept, 0, origin);
}

}  // namespace gdlz
