#include "along_path.hpp"

#include <fmt/format.h>

namespace gdlz {

PathTranslator::PathTranslator(const Path& path, GdlSignature& gdl, SizeGuard& size_guard, bool literal)
    : path_(path),
      model_(path.model()),
      formulas_(model_.formulas()),
      gdl_(gdl),
      size_guard_(size_guard),
      literal_(literal),
      simplifier_(formulas_),
      evaluator_(path) {
  const std::vector<std::size_t> at_first = model_.layout().true_props(path.state(0));
  for (std::size_t stage = 0; stage <= path.length(); ++stage) {
    const std::size_t number = states_.insert(path.state(stage));
    stages_of_.resize(states_.size());
    stages_of_[number].push_back(stage);
    std::ranges::set_symmetric_difference(at_first, model_.layout().true_props(path.state(stage)),
                                          std::inserter(changing_props_, changing_props_.end()));
  }
}

Expr PathTranslator::formula(Expr node, std::size_t stage) {
  if (node->has(uses::strategy))
    throw Error("'can_force' speaks of all paths, so it has no translation along one");
  return translated(node, stage);
}

Expr PathTranslator::translated(Expr node, std::size_t stage) {
  if (const auto found = done_.find({node, stage}); found != done_.end()) return found->second;
  size_guard_.spend();
  Expr result = nullptr;
  if (const Exprs strict = strict_comparisons(formulas_, node); !strict.empty()) {
    result = formulas_.make(Kind::Or, {translated(strict[0], stage), translated(strict[1], stage)});
  } else if (node->is_atom()) {
    result = atom(node, stage);
  } else if (node->is_temporal()) {
    result = temporal(node, stage);
  } else {
    Exprs parts;
    for (Expr operand : node->operands) parts.push_back(translated(operand, stage));
    result = formulas_.make(node->kind, parts);
  }
  return done_[{node, stage}] = result;
}

Expr PathTranslator::temporal(Expr node, std::size_t stage) {
  if (node->is(Kind::Next) || node->is(Kind::StrongNext)) {
    return formulas_.make(node->kind, {translated(node->last(), std::min(stage + 1, path_.length()))});
  }
  // Operands that translate alike at all later stages keep their operator; others unfold along the path.
  Exprs alike;
  for (Expr operand : node->operands) alike.push_back(translated(operand, path_.length()));
  const bool sought = node->is(Kind::Until) || node->is(Kind::Eventually);
  Expr rest = formulas_.make(node->kind, alike);
  bool unfolded = false;
  for (std::size_t at = path_.length(); at-- > stage;) {
    Exprs now;
    for (Expr operand : node->operands) now.push_back(translated(operand, at));
    unfolded = unfolded || now != alike;
    if (!unfolded) continue;
    rest = formulas_.make(Kind::Next, {rest});
    if (now.size() == 2) rest = formulas_.make(sought ? Kind::And : Kind::Or, {now[0], rest});
    rest = formulas_.make(sought ? Kind::Or : Kind::And, {now.back(), rest});
  }
  return rest;
}

Expr PathTranslator::atom(Expr node, std::size_t stage) {
  if (node->has(uses::prime) && stage == path_.length()) return formulas_.truth(true);
  Action action{node->symbol, {}};
  try {
    if (node->is(Kind::Prop) || node->is(Kind::PropAt))
      return gdl_.prop(evaluator_.slot(simplifier_.simplify(node), stage));
    for (Expr operand : node->operands)
      action.arguments.push_back(evaluator_.value(simplifier_.simplify(operand), stage));
  } catch (const Error&) {
    // The atom cannot be evaluated at this stage. A valid formula guards it, so `false` can stand in.
    return formulas_.truth(false);
  }
  if (node->is_comparison()) return gdl_.order(node->kind, action.arguments[0], action.arguments[1]);
  if (node->is(Kind::Vector)) {
    Exprs parts;
    for (const Integer& value : action.arguments) parts.push_back(gdl_.has_value(parts.size(), value));
    return formulas_.chain(Kind::And, parts);
  }
  if (node->operands.empty()) return node;
  const Agent agent = action.arguments[0].to_size();
  action.arguments.erase(action.arguments.begin());
  if (node->is(Kind::Wins)) return gdl_.wins(agent);
  return node->is(Kind::Does) ? gdl_.action(Kind::Does, agent, action) : legal(agent, action, stage);
}

Expr PathTranslator::legal(Agent agent, const Action& action, std::size_t stage) {
  const auto is_taken = [&](std::size_t at) {
    return at < path_.length() && model_.action_of(path_.move(at), agent) == action;
  };
  const bool in_translation =
      std::ranges::any_of(stages_of_[states_.find(path_.state(stage)).value()], is_taken);
  const bool positive =
      literal_ ? is_taken(stage)
               : in_translation == model_.legal_actions(path_.state(stage), agent).contains(action);
  Expr translation = gdl_.action(Kind::Legal, agent, action);
  return positive ? translation : formulas_.negation(translation);
}

Exprs PathTranslator::differences(View state, std::optional<View> other) {
  Exprs literals;
  for (const std::size_t slot : changing_props_) {
    const bool holds = Layout::prop(state, slot);
    if (!other || holds != Layout::prop(*other, slot))
      literals.push_back(holds ? gdl_.prop(slot) : formulas_.negation(gdl_.prop(slot)));
  }
  for (std::size_t slot = 0; slot < model_.layout().vars; ++slot) {
    const Integer value = model_.layout().var(state, slot);
    if (other && value == model_.layout().var(*other, slot)) continue;
    literals.push_back(gdl_.has_value(slot, value));
    if (other)
      literals.push_back(formulas_.negation(gdl_.has_value(slot, model_.layout().var(*other, slot))));
  }
  size_guard_.spend(literals.size() + 1);
  return literals;
}

std::string PathTranslator::model() {
  RuleText text(model_, size_guard_);
  std::string defines;
  for (std::size_t number = 0; number < states_.size(); ++number) {
    const View state = states_[number];
    const std::string name = gdl_.fresh_name(fmt::format("w{}", stages_of_[number][0]));
    defines +=
        fmt::format("define {} := {}", name, text.line(formulas_.chain(Kind::And, differences(state, {}))));
    Expr here = gdl_.label(name);
    for (const Agent winner : model_.winners(state)) text.add_definition(here, gdl_.wins(winner));
    for (const std::size_t stage : stages_of_[number]) {
      Exprs guard{here};
      if (stage == path_.length()) text.add_definition(here, formulas_.make(Kind::Terminal));
      for (Agent agent = 0; agent < model_.agents(); ++agent) {
        if (stage == path_.length()) {
          if (!model_.signature().chance.contains(agent))
            text.add_reward(here, gdl_.has_reward(agent, model_.reward(state, agent)));
          continue;
        }
        const Action action = model_.action_of(path_.move(stage), agent);
        text.add_definition(here, gdl_.action(Kind::Legal, agent, action));
        guard.push_back(gdl_.action(Kind::Does, agent, action));
      }
      const Exprs changes = stage < path_.length() ? differences(path_.state(stage + 1), state) : Exprs();
      if (!changes.empty())
        text.add_effect(formulas_.chain(Kind::And, guard), formulas_.chain(Kind::And, changes));
    }
  }
  return defines + "\n" + text.str(initial_facts(model_, gdl_), gdl_);
}

}  // namespace gdlz
