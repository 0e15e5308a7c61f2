#include "bounded.hpp"

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "rule_text.hpp"

namespace gdlz {

Expr BoundedTranslator::join(Kind kind, const Exprs& parts) {
  if (!folds_)
    return kind == Kind::And || kind == Kind::Or ? formulas_.chain(kind, parts) : formulas_.make(kind, parts);
  return simplifier_.make(kind, parts);
}

Expr BoundedTranslator::formula(Expr node) {
  if (node->sort != Sort::Formula) return node;
  if (const auto found = done_.find(node); known_.empty() && found != done_.end()) return found->second;
  Expr result = nullptr;
  if (const Exprs strict = folds_ ? Exprs() : strict_comparisons(formulas_, node); !strict.empty()) {
    result = join(Kind::Or, {formula(strict[0]), formula(strict[1])});
  } else if (node->is_atom()) {
    result = remove_variables(with_value(node, known_));
  } else {
    Exprs parts;
    for (Expr operand : node->operands) parts.push_back(formula(operand));
    result = join(node->kind, parts);
  }
  if (known_.empty()) done_[node] = result;
  return result;
}

Expr BoundedTranslator::first_unknown(std::span<const Expr> terms) {
  Expr first = nullptr;
  const auto order = [](Expr node) {
    return std::pair(node->kind, node->is(Kind::Reward) ? (*node)[0]->value.to_size() : node->symbol);
  };
  const std::function<void(Expr)> look = [&](Expr node) {
    if (!node->has(uses::state)) return;
    const bool is_unknown =
        node->is(Kind::Variable) || (node->is(Kind::Reward) && node->last()->is_constant());
    if (is_unknown && (first == nullptr || order(node) < order(first))) first = node;
    std::ranges::for_each(node->operands, look);
  };
  std::ranges::for_each(terms, look);
  return first;
}

void BoundedTranslator::for_each_case(Expr unknown, const std::function<void(Expr value, Expr atom)>& visit) {
  if (unknown->is(Kind::Reward)) {
    const Agent agent = unknown->last()->value.to_size();
    for (const Integer& value : extent_.rewards.at(agent))
      visit(formulas_.number(value), gdl_.has_reward(agent, value));
    return;
  }
  const Interval& range = folds_ ? extent_.variables[unknown->symbol] : extent_.bounds;
  size_guard_.require_room(range.size());
  for (Integer value = range.low; value <= range.high; ++value) {
    size_guard_.spend();
    visit(formulas_.number(value), gdl_.has_value(unknown->symbol, value));
  }
}

// The terms of an atom are evaluated as far as they can be, but the atom itself stays.
Expr BoundedTranslator::with_value(Expr node, const Substitution& values) {
  Exprs operands;
  for (Expr operand : node->operands) operands.push_back(simplifier_.substitute(operand, values));
  return formulas_.remake(node, operands);
}

// Algorithm 2
Expr BoundedTranslator::remove_variables(Expr atom) {
  Expr unknown = first_unknown(atom->operands);
  if (unknown == nullptr) return ground_atom(atom);
  if (const auto found = done_.find(atom); found != done_.end() && known_.empty()) return found->second;
  Exprs cases;
  for_each_case(unknown, [&](Expr value, Expr has_it) {
    cases.push_back(join(Kind::And, {remove_variables(with_value(atom, {{unknown, value}})), has_it}));
  });
  // A variable has exactly one of its values.
  if (folds_ && unknown->is(Kind::Variable) &&
      std::ranges::all_of(cases, [](Expr one) { return one->is(Kind::Label); }))
    return formulas_.truth(true);
  Expr result = join(Kind::Or, cases);
  if (known_.empty()) done_[atom] = result;
  return result;
}

Expr BoundedTranslator::ground_atom(Expr atom) {
  // What is still not a constant has no value, and only a guard can keep it from being an error.
  if (!std::ranges::all_of(atom->operands, &Node::is_constant) || atom->is(Kind::PropAt))
    return formulas_.truth(false);
  const bool has_agent = atom->is(Kind::Wins) || atom->is(Kind::Legal) || atom->is(Kind::Does);
  Action action{atom->symbol, {}};
  for (Expr operand : atom->operands.subspan(has_agent ? 1 : 0)) action.arguments.push_back(operand->value);
  const bool is_bounded = std::ranges::all_of(
      action.arguments, [&](const Integer& value) { return extent_.bounds.contains(value); });
  if (atom->is_comparison()) {
    if (is_bounded && !folds_) return gdl_.order(atom->kind, action.arguments[0], action.arguments[1]);
    return formulas_.truth(compare(atom->kind, action.arguments[0], action.arguments[1]));
  }
  if (!is_bounded) return formulas_.truth(false);
  switch (atom->kind) {
    case Kind::Prop: return gdl_.prop(atom->symbol);
    case Kind::Wins: return gdl_.wins((*atom)[0]->value.to_size());
    case Kind::Legal:
    case Kind::Does: return gdl_.action(atom->kind, (*atom)[0]->value.to_size(), action);
    case Kind::Vector: {
      Exprs parts;
      for (const Integer& value : action.arguments) parts.push_back(gdl_.has_value(parts.size(), value));
      return join(Kind::And, parts);
    }
    default: return atom;
  }
}

Expr BoundedTranslator::sets_variable(Expr variable, const Integer& value) {
  if (!extent_.variables[variable->symbol].contains(value)) return formulas_.truth(false);
  Exprs literals{gdl_.has_value(variable->symbol, value)};
  const auto clear = [&](Expr old, Expr has_it) {
    if (old->value != value) literals.push_back(formulas_.negation(has_it));
  };
  if (const auto old = known_.find(variable); old != known_.end()) {
    clear(old->second, gdl_.has_value(variable->symbol, old->second->value));
  } else {
    for_each_case(variable, clear);
  }
  return formulas_.chain(Kind::And, literals);
}

void BoundedTranslator::add_rules(const Clause& instance, const std::function<void(Expr, Expr, bool)>& add) {
  Expr target = with_value(instance.target, known_);
  Expr value = simplifier_.substitute(instance.value, known_);
  Exprs terms(target->operands.begin(), target->operands.end());
  terms.push_back(value);
  if (Expr unknown = first_unknown(terms)) {
    Clause narrower = instance;
    narrower.guards.push_back(nullptr);
    for_each_case(unknown, [&](Expr one, Expr has_it) {
      known_[unknown] = one;
      narrower.guards.back() = has_it;
      add_rules(narrower, add);
    });
    known_.erase(unknown);
    return;
  }
  Expr guard = formula(formulas_.chain(Kind::And, instance.guards));
  if (guard->is(Kind::False) || (value->sort == Sort::Number && !value->is_constant()) ||
      target->is(Kind::VariableAt))
    return;
  Expr consequence = nullptr;
  if (target->is(Kind::Reward)) {
    consequence = gdl_.has_reward(target->last()->value.to_size(), value->value);
  } else {
    consequence = target->is(Kind::Variable) ? sets_variable(target, value->value) : ground_atom(target);
  }
  if (consequence->is(Kind::False)) return;
  add(guard, value->is(Kind::False) ? formulas_.negation(consequence) : consequence,
      target->is(Kind::Prop) || target->is(Kind::Variable));
}

std::string bounded_model(const Model& model, const Extent& extent, GdlSignature& gdl,
                          SizeGuard& size_guard) {
  Grounding grounding(model.formulas(), extent, Grounding::Mode::Sparse, size_guard);
  BoundedTranslator translator(model, extent, gdl, size_guard, true);
  RuleText text(model, size_guard);
  for (const auto* clauses : {&model.rules()->definitions, &model.rules()->effects}) {
    for (const Clause& clause : *clauses) {
      grounding.for_each_instance(clause, [&](const Clause& instance) {
        translator.add_rules(instance, [&](Expr guard, Expr consequence, bool is_effect) {
          is_effect ? text.add_effect(guard, consequence) : text.add_definition(guard, consequence);
        });
      });
    }
  }
  return text.str(initial_facts(model, gdl));
}

}  // namespace gdlz
