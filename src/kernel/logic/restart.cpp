#include "gdlz/kernel/logic/restart.hpp"

#include "gdlz/kernel/logic/analysis.hpp"
#include "gdlz/kernel/logic/classification.hpp"

namespace gdlz {

namespace {

// By kind and slot, so that the text of a translation has a fixed order.
using Values = std::map<std::pair<Kind, std::size_t>, Expr>;

void assign(Values& values, Formulas& formulas, const Rule& rule, std::string_view subject) {
  for (const auto& [target, value] : assignments_of(formulas, rule, subject))
    values[{target->kind, target->symbol}] = value;
}

Expr as_formula(Formulas& formulas, const Values& values) {
  Exprs parts;
  for (const auto& [slot, value] : values) {
    Expr target = formulas.make(slot.first, {}, slot.second);
    if (target->is(Kind::Variable)) parts.push_back(formulas.make(Kind::Equal, {target, value}));
    if (target->is(Kind::Prop)) parts.push_back(value->is(Kind::True) ? target : formulas.negation(target));
  }
  return formulas.chain(Kind::And, parts);
}

}  // namespace

void replace_initial(RuleSet& rules, Formulas& formulas, Expr new_start) {
  Values whole;
  assign(whole, formulas, rules.initial, "the initial state");
  for (std::size_t slot = 0; slot < formulas.signature().props.slots(); ++slot)
    whole.try_emplace({Kind::Prop, slot}, formulas.truth(false));
  Expr initial = formulas.make(Kind::Initial);
  Expr old_start = as_formula(formulas, whole);
  const auto reworded = [&](Expr expression) { return formulas.replaced(expression, initial, old_start); };

  std::erase_if(rules.rules, [&](const Rule& rule) { return gives_initial(rule.formula); });
  for (std::vector<Rule>* some : {&rules.rules, &rules.claims}) {
    for (Rule& rule : *some) rule.formula = reworded(rule.formula);
  }
  rules.reword_clauses(reworded);
  rules.initial.formula = new_start;
  rules.rules.insert(rules.rules.begin(),
                     {formulas.make(Kind::Iff, {initial, new_start}), rules.initial.place});
}

void restart(RuleSet& rules, Formulas& formulas, const Rule& given,
             const std::vector<std::size_t>& displaced) {
  Values values;
  assign(values, formulas, rules.initial, "the initial state");
  for (const std::size_t slot : displaced) values[{Kind::Prop, slot}] = formulas.truth(false);
  assign(values, formulas, given, "the position");
  replace_initial(rules, formulas, as_formula(formulas, values));
}

}  // namespace gdlz
