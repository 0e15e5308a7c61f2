// The plain evaluator's reading of rules: every clause is tried with every value of its indices.
#include "plain.hpp"

namespace gdlz::test {

void Plain::for_each_instance(const Clause& clause, std::size_t bound, std::size_t stage,
                              const Visit& visit) {
  if (bound == clause.binders.size()) {
    if (std::ranges::all_of(clause.guards, [&](Expr guard) { return holds(guard, stage); }))
      visit(*this, clause);
    return;
  }
  for (const Integer& member : members(clause.binders[bound].domain, stage)) {
    indices_[clause.binders[bound].index] = member;
    for_each_instance(clause, bound + 1, stage, visit);
  }
}

void Plain::for_each_definition(Kind head, std::size_t symbol, std::size_t stage, const Visit& visit) const {
  for (const Clause& clause : model_.rules()->definitions) {
    if (clause.target->is(head) && clause.target->symbol == symbol)
      Plain(path_).for_each_instance(clause, 0, stage, visit);
  }
}

bool Plain::head_holds(Expr head, std::size_t stage) {
  const View state = path_.state(stage);
  if (model_.rules() == nullptr) {
    if (head->is(Kind::Terminal)) return model_.terminal(state);
    return head->is(Kind::Wins)
               ? model_.wins(state, agent(head, stage))
               : model_.legal_actions(state, agent(head, stage)).contains(action(head, stage));
  }
  std::vector<Integer> arguments;
  for (Expr operand : head->operands) arguments.push_back(value(operand, stage));
  bool found = false;
  for (Clause clause : model_.rules()->definitions) {
    if (clause.target->kind != head->kind || clause.target->symbol != head->symbol) continue;
    // The arguments are compared before the guards are read, so legal(a(n)) may read legal(a(n - 1)).
    Formulas& formulas = model_.formulas();
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      Expr parameter = (*clause.target)[i];
      clause.guards.insert(
          clause.guards.begin(),
          formulas.make(Kind::Equal, {parameter, formulas.constant(parameter->sort, arguments[i])}));
    }
    Plain(path_).for_each_instance(clause, 0, stage,
                                   [&](Plain& /*bound*/, const Clause& /*clause*/) { found = true; });
  }
  return found;
}

std::set<Action> Plain::legal_actions(std::size_t stage, Agent agent) const {
  std::set<Action> actions;
  for (std::size_t symbol = 0; symbol < model_.signature().actions.size(); ++symbol) {
    for_each_definition(Kind::Legal, symbol, stage, [&](Plain& bound, const Clause& clause) {
      if (bound.agent(clause.target, stage) == agent) actions.insert(bound.action(clause.target, stage));
    });
  }
  return actions;
}

bool Plain::wins(std::size_t stage, Agent winner) const {
  return Plain(path_).holds(model_.formulas().make(Kind::Wins, {model_.formulas().name(winner)}), stage);
}

Integer Plain::reward(std::size_t stage, Agent agent) const {
  std::optional<Integer> paid;
  for_each_definition(Kind::Reward, 0, stage, [&](Plain& bound, const Clause& clause) {
    if (bound.agent(clause.target, stage) == agent) paid = bound.value(clause.value, stage);
  });
  if (paid) return *paid;
  const std::set<Agent>& chance = model_.signature().chance;
  if (chance.contains(agent)) return 0;
  if (wins(stage, agent)) return 100;
  for (Agent other = 0; other < model_.agents(); ++other) {
    if (wins(stage, other)) return 0;
  }
  return model_.agents() - chance.size() > 1 ? 50 : 0;
}

State Plain::successor(std::size_t stage) const {
  State next = path_.state(stage).copy();
  for (const Clause& effect : model_.rules()->effects) {
    Plain(path_).for_each_instance(effect, 0, stage, [&](Plain& bound, const Clause& clause) {
      const std::size_t slot = bound.slot(clause.target, stage);
      if (clause.target->sort == Sort::Formula) {
        Layout::set_prop(next, slot, clause.value->is(Kind::True));
      } else {
        model_.layout().set_var(next, slot, bound.value(clause.value, stage));
      }
    });
  }
  return next;
}

}  // namespace gdlz::test
