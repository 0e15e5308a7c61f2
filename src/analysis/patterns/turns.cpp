#include "turns.hpp"

#include <array>

#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz::patterns {

namespace {

Substitution as_substitution(const Assignment& assignment) { return {assignment.begin(), assignment.end()}; }

// The simplifier keeps what stands before a `false` if that may be an error, as a subscript may.
bool is_never(Expr formula) {
  if (formula->is(Kind::Or)) return std::ranges::all_of(formula->operands, is_never);
  return formula->is(Kind::And) || formula->is(Kind::Some) ? is_never(formula->last())
                                                           : formula->is(Kind::False);
}

// A parameter that picks a variable, or with `by_equation` a case of the rules, is fixed value by value.
bool selects(Expr parameter, Expr expression, bool by_equation) {
  bool found = false;
  for_each_node(expression, [&](Expr node) {
    if (found || !node->mentions(parameter)) return false;
    const bool is_test = node->is(Kind::Equal) && std::ranges::count(node->operands, parameter) == 1 &&
                         std::ranges::any_of(node->operands, &Node::is_constant);
    found = by_equation ? is_test
                        : node->is(Kind::VariableAt) || node->is(Kind::PropAt) || node->is(Kind::Element);
    return true;
  });
  return found;
}

}  // namespace

struct TurnReader::Draft {
  MoveRule move;
  // The results are the value and the target's subscripts. The target stands apart, since it is not read.
  std::vector<std::pair<Expr, Block>> effects;

  Draft with(Simplifier& simplifier, const Substitution& values) const {
    Draft result{move, {}};
    result.move.guard = simplifier.substitute(move.guard, values);
    for (Expr& argument : result.move.arguments) argument = simplifier.substitute(argument, values);
    std::erase_if(result.move.parameters, [&](Expr parameter) { return values.contains(parameter); });
    for (std::size_t i = 0; i < effects.size() && !is_never(result.move.guard); ++i) {
      Block effect = simplifier.substitute(effects[i].second, values);
      if (!is_never(simplifier.all_of(effect.conditions)))
        result.effects.emplace_back(effects[i].first, std::move(effect));
    }
    return result;
  }

  bool is_selected_by(Expr parameter, bool by_equation) const {
    const auto has_it = [&](Expr part) { return selects(parameter, part, by_equation); };
    return has_it(move.guard) || std::ranges::any_of(effects, [&](const auto& entry) {
             const Block& effect = entry.second;
             const auto is_subscript = [&](Expr subscript) { return subscript->mentions(parameter); };
             return std::ranges::any_of(effect.conditions, has_it) || has_it(effect.results[0]) ||
                    std::any_of(effect.results.begin() + 1, effect.results.end(), is_subscript);
           });
  }
};

TurnReader::TurnReader(Formulas& formulas, const RuleSet& rules, Budget budget)
    : formulas_(formulas), analysis_(formulas, rules), budget_(std::move(budget)), simplifier_(formulas) {
  if (formulas.signature().agents != 2) throw NoPattern("the game is not one of two agents");
  const auto add = [&](Expr expression) { relevant_.merge(slots_in(expression)); };
  add(analysis_.terminal);
  for (const Agent agent : {0U, 1U}) {
    add(analysis_.wins[agent]);
    for (const Legality& legality : analysis_.legal[agent]) {
      add(legality.formula);
      while (parameters_.size() < legality.parameters.size())
        parameters_.push_back(formulas.fresh_index(Sort::Number, "parameter", {}));
    }
  }
  std::vector<bool> is_added(analysis_.effects.size());
  for (std::size_t before = 0; std::exchange(before, relevant_.size()) != relevant_.size();) {
    for (std::size_t i = 0; i < is_added.size(); ++i) {
      const Effect& effect = analysis_.effects[i];
      budget_.check_time();
      if (is_added[i] ||
          std::ranges::none_of(slots_in(effect.target), [&](Expr slot) { return relevant_.contains(slot); }))
        continue;
      is_added[i] = true;
      for (Expr part : {effect.guard, effect.value}) add(part);
      std::ranges::for_each(effect.target->operands, add);
    }
  }
}

Slots TurnReader::slots_in(Expr expression) const {
  Slots slots;
  const Signature& signature = formulas_.signature();
  for_each_node(expression, [&](Expr node) {
    if (node->is(Kind::Initial)) throw NoPattern("the rules read 'initial'");
    if (node->is(Kind::Prop) || node->is(Kind::Variable)) slots.insert(node);
    if (node->is(Kind::PropAt) || node->is(Kind::VariableAt)) {
      const Family& family = (node->is(Kind::PropAt) ? signature.props : signature.vars)[node->symbol];
      for (std::size_t i = 0; i < family.size(); ++i)
        slots.insert(
            formulas_.make(node->is(Kind::PropAt) ? Kind::Prop : Kind::Variable, {}, family.first + i));
    }
    return node->has(uses::state);
  });
  return slots;
}

std::vector<Slots> TurnReader::markers_of_the_turn(const Model& model, View state) const {
  std::vector<Slots> candidates;
  const Slots ending = slots_in(analysis_.terminal);
  std::set<std::size_t> symbols;
  for (const std::vector<Legality>& own : analysis_.legal) {
    for (const Legality& legality : own) {
      if (legality.parameters.empty() && legality.formula->free.empty() &&
          Evaluator(model, {state}).truth(legality.formula))
        symbols.insert(legality.symbol);
    }
  }
  for (const std::size_t symbol : symbols) {
    Slots markers;
    for (const std::vector<Legality>& own : analysis_.legal) {
      const auto waiting = std::ranges::find(own, symbol, &Legality::symbol);
      if (waiting != own.end()) markers.merge(slots_in(waiting->formula));
    }
    // `terminal` may read the turn, and a rule for waiting may read `terminal`.
    Slots fewer;
    std::ranges::set_difference(markers, ending, std::inserter(fewer, fewer.end()), BySlot());
    if (!fewer.empty() && fewer.size() < markers.size()) candidates.push_back(fewer);
    candidates.push_back(markers);
  }
  std::ranges::stable_sort(candidates, {}, &Slots::size);
  return candidates;
}

Assignment TurnReader::values_in(const Model& model, View state, const Slots& slots) const {
  Assignment values;
  for (Expr slot : slots)
    values[slot] = slot->is(Kind::Prop) ? formulas_.truth(Layout::prop(state, slot->symbol))
                                        : formulas_.number(model.layout().var(state, slot->symbol));
  return values;
}

Expr TurnReader::at_the_end(const Assignment& fixed, Expr expression) {
  Substitution ended;
  for (Expr part : conjuncts_of(simplifier_.substitute(analysis_.terminal, as_substitution(fixed)))) {
    ended[part] = formulas_.truth(true);
    ended[simplifier_.negate(part)] = formulas_.truth(false);
  }
  return simplifier_.substitute(simplifier_.substitute(expression, as_substitution(fixed)), ended);
}

Turn TurnReader::read(const Assignment& fixed, Relaxation& relaxation) {
  Turn turn{fixed};
  const auto now = [&, known = as_substitution(fixed)](Expr expression) {
    return simplifier_.substitute(expression, known);
  };
  Expr terminal = now(analysis_.terminal);
  ending_ = conjuncts_of(terminal);
  turn.terminal = relaxation.of(terminal);
  for (Expr wins : analysis_.wins) turn.wins.push_back(relaxation.of(now(wins)));
  turn.can_wait = formulas_.truth(true);
  if (terminal->is(Kind::True)) return turn;
  // Nobody moves in a terminal state.
  const Substitution going_on = terminal->is(Kind::False)
                                    ? Substitution()
                                    : Substitution{{terminal, formulas_.truth(false)},
                                                   {simplifier_.negate(terminal), formulas_.truth(true)}};
  std::array<std::vector<Legality>, 2> offered;
  for (const Agent agent : {0U, 1U}) {
    for (Legality legality : analysis_.legal[agent]) {
      legality.formula = simplifier_.substitute(now(legality.formula), going_on);
      if (!is_never(legality.formula)) offered.at(agent).push_back(legality);
    }
  }
  const auto waits = [&](Agent agent) {
    return offered.at(agent).size() == 1 && offered.at(agent)[0].parameters.empty();
  };
  if (!waits(0) && !waits(1)) throw NoPattern("the agents do not take turns");
  turn.mover = waits(0) && (!waits(1) || offered[0][0].formula->is(Kind::True)) ? 1 : 0;
  const Legality& waiting = offered.at(1 - turn.mover)[0];
  turn.can_wait = waiting.formula;
  for (const Legality& legality : offered.at(turn.mover)) {
    const Exprs parameters(parameters_.begin(), parameters_.begin() + std::ssize(legality.parameters));
    Substitution move = as_substitution(fixed);
    for (const Agent agent : {0U, 1U}) {
      const bool moves = agent == turn.mover;
      for (std::size_t symbol = 0; symbol < formulas_.signature().actions.size(); ++symbol)
        move[formulas_.make(Kind::Chose, {formulas_.name(agent)}, symbol)] =
            formulas_.truth(symbol == (moves ? legality : waiting).symbol);
      for (std::size_t i = 0; i < parameters.size() && moves; ++i)
        move[formulas_.make(Kind::Argument, {formulas_.name(agent)}, i)] = move[legality.parameters[i]] =
            parameters[i];
    }
    Draft draft{{legality.symbol, parameters, parameters, legality.formula}, {}};
    for (const Effect& effect : analysis_.effects) {
      Exprs results{effect.value};
      results.insert(results.end(), effect.target->operands.begin(), effect.target->operands.end());
      draft.effects.emplace_back(effect.target, Block{effect.indices, {effect.guard}, results});
    }
    split(draft.with(simplifier_, move).with(simplifier_, going_on), relaxation, turn.moves);
  }
  return turn;
}

void TurnReader::split(const Draft& given, Relaxation& relaxation, std::vector<MoveRule>& moves) {
  constexpr int most_values = 5000;
  constexpr std::size_t most_moves = 50'000;
  budget_.check_time();
  if (moves.size() > most_moves) throw NoPattern("the rules have too many cases");
  Draft draft = given;
  draft.move.guard = relaxation.of(draft.move.guard, {}, draft.move.parameters);
  OpenIndices open;
  for (Expr parameter : draft.move.parameters) open.push_back({parameter});
  Assumptions any_state;
  if (is_never(draft.move.guard) || !tighten(any_state, open, draft.move.guard)) return;
  for (const bool by_equation : {false, true}) {
    for (const auto& [parameter, candidates] : open) {
      if (!candidates.finite() || candidates.size() > most_values ||
          !draft.is_selected_by(parameter, by_equation))
        continue;
      for (const Integer& value : candidates.members())
        split(draft.with(simplifier_, {{parameter, formulas_.number(value)}}), relaxation, moves);
      return;
    }
  }
  moves.push_back(finished(draft, relaxation));
}

MoveRule TurnReader::finished(const Draft& draft, Relaxation& relaxation) {
  MoveRule move = draft.move;
  const Exprs conditions = conjuncts_of(move.guard);
  Substitution given;
  for (Expr condition : conditions) {
    given[condition] = formulas_.truth(true);
    given[simplifier_.negate(condition)] = formulas_.truth(false);
  }
  std::map<Expr, std::vector<std::pair<Expr, Expr>>, BySlot> by_target;
  for (const auto& [written, whole] : draft.effects) {
    for (const Block& effect : simplifier_.eliminate(whole)) {
      const bool is_for_the_end = std::ranges::all_of(
          ending_, [&](Expr part) { return std::ranges::count(effect.conditions, part) > 0; });
      Expr guard = relaxation.of(simplifier_.substitute(simplifier_.all_of(effect.conditions), given),
                                 conditions, move.parameters);
      if (is_for_the_end || guard->is(Kind::False)) continue;
      Expr target = formulas_.remake(written, {effect.results.begin() + 1, effect.results.end()});
      if (!effect.indices.empty() || !target->operands.empty())
        throw NoPattern("the state decides where an effect falls");
      if (relevant_.contains(target)) by_target[target].emplace_back(guard, effect.results[0]);
    }
  }
  Exprs clashes;
  for (const auto& [target, effects] : by_target) {
    if (Expr value = next_value(target, effects, clashes); value != target) move.changes[target] = value;
  }
  move.clash = simplifier_.any_of(clashes);
  return move;
}

Expr TurnReader::next_value(Expr target, const std::vector<std::pair<Expr, Expr>>& effects, Exprs& clashes) {
  Expr value = target;
  for (std::size_t i = 0; i < effects.size(); ++i) {
    const auto& [guard, own] = effects[i];
    for (const auto& [other_guard, other] : std::span(effects).first(i)) {
      if (other == own || other_guard == simplifier_.negate(guard)) continue;
      clashes.push_back(simplifier_.all_of(
          {guard, other_guard,
           target->is(Kind::Prop) ? formulas_.truth(true) : simplifier_.make(Kind::NotEqual, {own, other})}));
    }
    if (target->is(Kind::Variable)) value = simplifier_.make(Kind::If, {guard, own, value});
    if (target->is(Kind::Prop))
      value = own->is(Kind::True) ? simplifier_.any_of({guard, value})
                                  : simplifier_.all_of({simplifier_.negate(guard), value});
  }
  if (target->is(Kind::Variable)) return value;
  // A frame axiom, such as `next p <-> p & !does(...)`, reads p alone.
  const auto when = [&](bool holds) {
    return simplifier_.substitute(value, {{target, formulas_.truth(holds)}});
  };
  if (when(true) == when(false)) return when(true);
  return when(true)->is(Kind::True) && when(false)->is(Kind::False) ? target : value;
}

}  // namespace gdlz::patterns
