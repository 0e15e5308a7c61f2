#include "rule_model.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/compiler/compiler.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz {

using compiled::Records;
using native::Backend;
using native::gave_up;

RuleModel::RuleModel(std::shared_ptr<Formulas> formulas, RuleSet rules, Backend backend)
    : Model(std::move(formulas)),
      rules_(std::move(rules)),
      analysis_(std::make_unique<Analysis>(this->formulas(), rules_)),
      initial_(initial_state()),
      target_{this->formulas(), signature(), layout(), initial_, backend},
      programs_(target_, this->formulas(), *analysis_),
      choice_(*this, *analysis_, programs_, backend) {
  complete_initial_rule();
}

State RuleModel::initial_state() const {
  State state(layout().state_width(), 0);
  for (const std::size_t slot : analysis_->initial_props) Layout::set_prop(state, slot, true);
  for (std::size_t slot = 0; slot < layout().vars; ++slot) {
    layout().set_var(state, slot, Evaluator(*this, Step()).value(analysis_->initial_values[slot]));
  }
  return state;
}

void RuleModel::complete_initial_rule() {
  Exprs parts{rules_.initial.formula};
  for (std::size_t slot = 0; slot < signature().props.slots(); ++slot) {
    if (!Layout::prop(initial_, slot))
      parts.push_back(formulas().negation(formulas().make(Kind::Prop, {}, slot)));
  }
  rules_.completed_initial =
      formulas().make(Kind::Iff, {formulas().make(Kind::Initial), formulas().chain(Kind::And, parts)});
}

bool RuleModel::holds(const compiled::Program& program, Expr formula, const Step& step) const {
  const bool plain = is_plain(step.state) &&
                     (step.is_last() || (is_plain(step.next) && step.move.size() == layout().move_width()));
  // A formula's program only reads its Out area.
  const Word truth =
      plain ? program(step.state.data(), step.move.data(), const_cast<Word*>(step.next.data())) : gave_up;
  return truth != gave_up ? truth != 0 : Evaluator(*this, step).truth(formula);
}

Integer RuleModel::reward(View state, Agent agent) const {
  const Word value = is_plain(state) ? programs_.agents[agent].reward(state.data()) : gave_up;
  return value != gave_up ? value : Evaluator(*this, {state}).value(analysis_->rewards[agent]);
}

void RuleModel::legal(View state, Agent agent, ActionSet& actions) const {
  actions.clear();
  if (is_plain(state) && compiled_legal(state, agent, actions)) return;
  Evaluator evaluator(*this, {state});
  for (const Legality& legality : analysis_->legal[agent]) {
    evaluator.for_each_box(legality.parameters, legality.formula, 0, [&](const Evaluator::Box& box) {
      actions.add({legality.symbol, {box.begin(), box.end()}});
      return true;
    });
  }
}

bool RuleModel::compiled_legal(View state, Agent agent, ActionSet& actions) const {
  const compiled::Programs::OfAgent& own = programs_.agents[agent];
  boost::container::small_vector<Word, 256> records(own.record_words(), boost::container::default_init);
  const Word count = own.offers(state.data(), nullptr, records.data());
  if (count == gave_up) return false;
  for (const Word* record = records.data(); actions.size() < count; record += own.record_width) {
    const compiled::Programs::Choice& choice = own.choices[static_cast<std::size_t>(record[Records::offer])];
    ActionBox box{static_cast<std::size_t>(choice.action[0]), {}};
    for (std::size_t i = 1; i <= signature().actions[box.symbol].parameters.size(); ++i) {
      box.sides.push_back({choice.action[i], choice.action[i]});
    }
    for (std::size_t i = 0; i < choice.open.size(); ++i) {
      box.sides[choice.open[i] - 1] = {record[Records::low(i)],
                                       record[Records::low(i)] + (record[Records::size(i)] - 1)};
    }
    actions.add(std::move(box));
  }
  return true;
}

State RuleModel::update(View state, View move) const {
  if (is_plain(state) && move.size() == layout().move_width()) {
    State next(state.size(), boost::container::default_init);
    Row work(state.size(), boost::container::default_init);
    if (programs_.update(state.data(), move.data(), next.data(), work.data()) != gave_up) return next;
  }
  return exact_update(state, move);
}

State RuleModel::exact_update(View state, View move) const {
  State next = state.copy();
  Evaluator evaluator(*this, {state, move, state});
  std::map<std::pair<bool, std::size_t>, std::pair<Integer, const Effect*>> written;
  for (const Effect& effect : analysis_->effects) {
    evaluator.for_each_solution(effect.indices, effect.guard, 0, [&] {
      const bool is_prop = effect.target->sort == Sort::Formula;
      const std::size_t slot = evaluator.slot(effect.target);
      const Integer value =
          is_prop ? Integer(effect.value->is(Kind::True) ? 1 : 0) : evaluator.value(effect.value);
      const auto& [earlier, source] = written.try_emplace({is_prop, slot}, value, &effect).first->second;
      if (earlier != value) {
        const auto text = [&](const Integer& of) {
          return is_prop ? std::string(of == 1 ? "true" : "false") : of.str();
        };
        throw Error(
            effect.place,
            fmt::format("two effects disagree on {}: this rule makes it {}",
                        is_prop ? signature().prop_name(slot) : signature().var_name(slot), text(value)))
            .with_note(source->place, "this rule makes it " + text(earlier))
            .with_note({}, fmt::format("the state is {}, and the joint action is {}", state_text(state),
                                       move_text(move)));
      }
      is_prop ? Layout::set_prop(next, slot, value == 1) : layout().set_var(next, slot, value);
      return true;
    });
  }
  return next;
}

Predicate RuleModel::predicate(Expr formula) const {
  Expr plain = analysis_->without_heads(formula);
  const compiled::Program at_last = compile_formula(target_, plain, false);
  const compiled::Program before = plain->has(uses::path) ? compile_formula(target_, plain, true) : at_last;
  return [this, formula, at_last, before](const Step& step) {
    return holds(step.is_last() ? at_last : before, formula, step);
  };
}

std::shared_ptr<const Model> compile_rules(std::shared_ptr<Formulas> formulas, RuleSet rules,
                                           Backend backend) {
  return std::make_shared<RuleModel>(std::move(formulas), std::move(rules), backend);
}

}  // namespace gdlz
