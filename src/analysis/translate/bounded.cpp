#include "bounded.hpp"

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "rule_text.hpp"

namespace gdlz {

namespace {

// Whether the condition reads at most one plain variable and nothing else of the play, so that splitting on
// that variable's values decides it.
bool reads_one_variable(Expr condition) {
  const Exprs read = collect(condition, [](Expr node) {
    const bool is_other_atom = node->is_atom() && !node->is_comparison() && node->has(uses::play);
    return is_other_atom || node->is(Kind::Variable) || node->is(Kind::VariableAt) ||
           node->is(Kind::Reward) || node->is(Kind::Fixpoint);
  });
  return read.empty() || (read.size() == 1 && read[0]->is(Kind::Variable));
}

}  // namespace

Expr first_unknown(std::span<const Expr> terms) {
  Expr first = nullptr;
  const auto order = [](Expr node) {
    return std::pair(node->kind, node->is(Kind::Reward) ? (*node)[0]->value.to_size() : node->symbol);
  };
  const std::function<void(Expr)> look = [&](Expr node) {
    if (!node->has(uses::state)) return;
    const bool is_unknown = node->is(Kind::Variable) || node->is(Kind::Label) ||
                            (node->is(Kind::Reward) && node->last()->is_constant());
    if (is_unknown && (first == nullptr || order(node) < order(first))) first = node;
    for (Expr operand : node->operands) look(operand);
  };
  for (Expr term : terms) look(term);
  return first;
}

Expr BoundedTranslator::formula(Expr node) {
  if (node->sort != Sort::Formula) return node;
  if (const auto found = done_.find(node); found != done_.end()) return found->second;
  if (const Exprs strict = strict_comparisons(formulas_, node); !strict.empty())
    return done_[node] = formulas_.make(Kind::Or, {formula(strict[0]), formula(strict[1])});
  if (node->is_atom()) return done_[node] = remove_variables(with_values(node, {}));
  Exprs parts;
  for (Expr operand : node->operands) parts.push_back(formula(operand));
  return done_[node] = formulas_.make(node->kind, parts);
}

std::vector<BoundedTranslator::Case> BoundedTranslator::cases_of(Expr unknown,
                                                                 const Interval& range_of_a_variable) {
  if (Expr condition = condition_of(unknown)) return both_cases(formula(condition));
  std::vector<Case> cases;
  if (unknown->is(Kind::Reward)) {
    const Agent agent = unknown->last()->value.to_size();
    for (const Integer& value : extent_.rewards.at(agent))
      cases.push_back({formulas_.number(value), gdl_.has_reward(agent, value)});
    return cases;
  }
  size_guard_.require_room(range_of_a_variable.size());
  for (Integer value = range_of_a_variable.low; value <= range_of_a_variable.high; ++value)
    cases.push_back({formulas_.number(value), gdl_.has_value(unknown->symbol, value)});
  return cases;
}

std::vector<BoundedTranslator::Case> BoundedTranslator::both_cases(Expr condition) const {
  return {{formulas_.truth(true), condition}, {formulas_.truth(false), formulas_.negation(condition)}};
}

Expr BoundedTranslator::sealed(Expr term) {
  if (!term->has(uses::condition)) return term;
  if (const auto found = sealed_.find(term); found != sealed_.end()) return found->second;
  Exprs operands;
  for (Expr operand : term->operands) {
    const bool stays =
        operand->sort != Sort::Formula || operand->is(Kind::Label) || reads_one_variable(operand);
    if (!stays && !labels_.contains(operand)) {
      labels_[operand] = formulas_.make(Kind::Label, {}, conditions_.size(), formulas_.origin("condition"));
      conditions_.push_back(operand);
    }
    operands.push_back(stays ? sealed(operand) : labels_[operand]);
  }
  return sealed_[term] = formulas_.remake(term, operands);
}

Expr BoundedTranslator::with_values(Expr atom, const Substitution& values) {
  Exprs operands;
  for (Expr operand : atom->operands) operands.push_back(simplifier_.substitute(sealed(operand), values));
  return formulas_.remake(atom, operands);
}

// Algorithm 2
Expr BoundedTranslator::remove_variables(Expr atom) {
  Expr unknown = first_unknown(atom->operands);
  if (unknown == nullptr) return ground_atom(atom);
  if (const auto found = removed_.find(atom); found != removed_.end()) return found->second;
  Exprs sides;
  for (const Case& one : cases_of(unknown, extent_.bounds)) {
    size_guard_.spend();
    sides.push_back(
        formulas_.make(Kind::And, {remove_variables(with_values(atom, {{unknown, one.value}})), one.atom}));
  }
  return removed_[atom] = formulas_.chain(Kind::Or, sides);
}

Expr BoundedTranslator::ground_atom(Expr atom) {
  // What is still not a constant has no value, and only a guard can keep it from being an error.
  if (!std::ranges::all_of(atom->operands, &Node::is_constant) || atom->is(Kind::PropAt))
    return formulas_.truth(false);
  const bool has_agent = atom->is(Kind::Wins) || atom->is(Kind::Legal) || atom->is(Kind::Does);
  Action action{atom->symbol, {}};
  for (Expr operand : atom->operands.subspan(has_agent ? 1 : 0)) action.arguments.push_back(operand->value);
  bool is_bounded = true;
  for (std::size_t i = 0; i < action.arguments.size(); ++i) {
    const bool is_name = has_agent && formulas_.signature().actions[action.symbol].takes_names(i);
    is_bounded = is_bounded && (is_name || extent_.bounds.contains(action.arguments[i]));
  }
  if (atom->is_comparison()) {
    return is_bounded ? gdl_.order(atom->kind, action.arguments[0], action.arguments[1])
                      : formulas_.truth(compare(atom->kind, action.arguments[0], action.arguments[1]));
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
      return formulas_.chain(Kind::And, parts);
    }
    default: return atom;
  }
}

}  // namespace gdlz
