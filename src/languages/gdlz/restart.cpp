#include "restart.hpp"

#include "classification.hpp"
#include "gdlz/kernel/logic/analysis.hpp"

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

void restart(RuleSet& rules, Formulas& formulas, const Rule& given,
             const std::vector<std::size_t>& displaced) {
  Values values;
  assign(values, formulas, rules.initial, "the initial state");
  Values whole = values;
  for (std::size_t slot = 0; slot < formulas.signature().props.slots(); ++slot)
    whole.try_emplace({Kind::Prop, slot}, formulas.truth(false));
  Expr initial = formulas.make(Kind::Initial);
  Expr old_start = as_formula(formulas, whole);
  const auto reword = [&](Expr& expression) {
    expression = formulas.replaced(expression, initial, old_start);
  };

  std::erase_if(rules.rules, [&](const Rule& rule) { return gives_initial(rule.formula); });
  for (std::vector<Rule>* some : {&rules.rules, &rules.claims}) {
    for (Rule& rule : *some) reword(rule.formula);
  }
  for (std::vector<Clause>* some : {&rules.definitions, &rules.effects}) {
    for (Clause& clause : *some) {
      for (Binder& binder : clause.binders) reword(binder.domain);
      std::ranges::for_each(clause.guards, reword);
      reword(clause.target);
      reword(clause.value);
    }
  }

  for (const std::size_t slot : displaced) values[{Kind::Prop, slot}] = formulas.truth(false);
  assign(values, formulas, given, "the position");
  rules.initial.formula = as_formula(formulas, values);
  rules.rules.insert(rules.rules.begin(),
                     {formulas.make(Kind::Iff, {initial, rules.initial.formula}), rules.initial.place});
}

}  // namespace gdlz
