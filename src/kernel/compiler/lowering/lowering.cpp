// The lowering of formulas.
#include "lowering.hpp"

#include <boost/container_hash/hash.hpp>

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz::lowering {

Lowering::Lowering(const Signature& signature, const circuit::Coding& coding, View initial_facts,
                   Gates& gates)
    : signature_(signature),
      coding_(coding),
      initial_facts_(initial_facts),
      gates_(gates),
      calculator_(gates) {
  for (const circuit::Coding::Variable& variable : coding.variables()) {
    Signals bits;
    for (std::size_t bit = 0; bit < variable.bits; ++bit)
      bits.push_back(Network::input(variable.first + bit));
    Quantity& quantity = variables_.emplace_back(Quantity{variable.low, variable.high, {}, {}});
    if (!variable.is_unary) {
      quantity.digits = std::move(bits);
      continue;
    }
    const std::size_t selector = gates.add_selector(std::move(bits), true);
    for (Word value = variable.low; value <= variable.high; ++value)
      quantity.cases.push_back({value, gates.has_value(selector, quantity.cases.size())});
  }
}

void Lowering::add_choices(const std::vector<circuit::Circuit::Choice>& choices) {
  Signals inputs;
  std::vector<Action> actions;
  for (const circuit::Circuit::Choice& choice : choices) {
    inputs.push_back(choice.chosen);
    actions.push_back(choice.whole());
  }
  movers_.push_back({gates_.add_selector(std::move(inputs), false), std::move(actions)});
}

std::size_t Lowering::InstanceHash::operator()(const Instance& instance) const {
  return boost::hash_value(instance);
}

Word Lowering::value_of(Expr index) const {
  const auto found =
      std::find_if(bound_.rbegin(), bound_.rend(), [&](const auto& bound) { return bound.first == index; });
  if (found == bound_.rend()) throw LimitReached("a rule has an index without a value");
  return found->second;
}

Lowering::Instance Lowering::instance_of(Expr node) const {
  Instance instance{node, {}};
  for (Expr index : node->free) instance.second.push_back(value_of(index));
  return instance;
}

Condition Lowering::condition(Expr formula) {
  Instance instance = instance_of(formula);
  if (const auto found = conditions_.find(instance); found != conditions_.end()) return found->second;
  gates_.spend(2);
  const Condition result = lower_formula(formula);
  conditions_.emplace(std::move(instance), result);
  return result;
}

Condition Lowering::lower_formula(Expr formula) {
  if (formula->is_comparison()) return comparison(formula);
  switch (formula->kind) {
    case Kind::True: return {always};
    case Kind::False: return {never};
    case Kind::Prop:
    case Kind::PropAt: return proposition(formula);
    case Kind::Initial: return {is_initial()};
    case Kind::Chose: return {chose(formula)};
    case Kind::Not: {
      const Condition inner = condition(formula->last());
      return {inverse(inner.holds), inner.fault};
    }
    case Kind::And:
    case Kind::Or: return junction(formula);
    case Kind::Iff: {
      const Condition left = condition((*formula)[0]);
      const Condition right = condition((*formula)[1]);
      return {inverse(gates_.differ(left.holds, right.holds)), gates_.either(left.fault, right.fault)};
    }
    case Kind::Some: {
      Signals ways;
      const Signal fault = for_each_solution(formula->bound(), formula->last(), [&](Signal holds) {
        ways.push_back(holds);
        return never;
      });
      return {gates_.any_of(std::move(ways)), fault};
    }
    case Kind::Fixpoint: return fixpoint(formula);
    default: throw LimitReached("a rule has a formula that circuits lack");
  }
}

// An operand's fault counts only where those to its left have not decided the whole.
Condition Lowering::junction(Expr formula) {
  const Signal flip = formula->is(Kind::Or) ? 1 : 0;
  Signals undecided;
  Signals faults;
  Signal reached = always;
  std::size_t counted = 0;  // in `reached`
  for (Expr operand : formula->operands) {
    const Condition part = condition(operand);
    if (part.fault != never) {
      for (; counted < undecided.size(); ++counted) reached = gates_.both(reached, undecided[counted]);
      if (!gates_.exclude_each_other(reached, part.fault)) faults.push_back(gates_.both(reached, part.fault));
    }
    undecided.push_back(part.holds ^ flip);
    if (undecided.back() == never) break;
  }
  const Signal holds = gates_.all_of(std::move(undecided)) ^ flip;
  return {holds, gates_.any_of(std::move(faults))};
}

Condition Lowering::comparison(Expr formula) {
  const Term left = term((*formula)[0]);
  const Term right = term((*formula)[1]);
  const Signal fault = gates_.either(left.fault, right.fault);
  switch (formula->kind) {
    case Kind::Less: return {calculator_.less(left.value, right.value), fault};
    case Kind::LessEqual: return {inverse(calculator_.less(right.value, left.value)), fault};
    case Kind::Equal: return {calculator_.equal(left.value, right.value), fault};
    case Kind::NotEqual: return {inverse(calculator_.equal(left.value, right.value)), fault};
    case Kind::GreaterEqual: return {inverse(calculator_.less(left.value, right.value)), fault};
    default: return {calculator_.less(right.value, left.value), fault};
  }
}

Condition Lowering::proposition(Expr formula) {
  const Slots named = slots(formula);
  Signals ways;
  for (const auto& [slot, is_named] : named.options)
    ways.push_back(gates_.both(is_named, Network::input(slot)));
  return {gates_.any_of(std::move(ways)), named.fault};
}

Signal Lowering::is_initial() {
  Signals literals;
  for (std::size_t fact = 0; fact < coding_.facts(); ++fact)
    literals.push_back(Network::input(fact) ^ (Layout::prop(initial_facts_, fact) ? 0U : 1U));
  return gates_.all_of(std::move(literals));
}

Signal Lowering::chose(Expr formula) {
  const Mover& mover = movers_.at((*formula)[0]->value.to_size());
  Gates::Values matching(mover.actions.size());
  for (std::size_t i = 0; i < matching.size(); ++i) matching[i] = mover.actions[i].symbol == formula->symbol;
  return gates_.has_value_in(mover.selector, matching);
}

Lowering::Slots Lowering::positions(Expr subscript, const Domain& domain) {
  const Term given = term(subscript);
  if (domain.size() == 0) return {{}, always};
  const Range range = domain.values().hull();
  const Word least = moderate(range.low.value());
  const Word most = moderate(range.high.value());
  Slots found;
  Signals faults{given.fault, calculator_.outside(given.value, least, most)};
  for (const auto& [value, holds] : calculator_.cases_within(given.value, least, most)) {
    if (const auto position = domain.position_of(value)) {
      found.options.emplace_back(*position, holds);
    } else {
      faults.push_back(holds);
    }
  }
  found.fault = gates_.any_of(std::move(faults));
  return found;
}

Lowering::Slots Lowering::slots(Expr node) {
  if (node->is(Kind::Prop) || node->is(Kind::Variable)) return {{{node->symbol, always}}};
  const Family& family = (node->is(Kind::PropAt) ? signature_.props : signature_.vars)[node->symbol];
  Slots all{{{0, always}}};
  for (std::size_t i = 0; i < family.domains.size(); ++i) {
    const Slots inner = positions((*node)[i], family.domains[i]);
    all.fault = gates_.either(all.fault, inner.fault);
    for (const auto& [outer, so_far] : std::exchange(all.options, {})) {
      for (const auto& [position, holds] : inner.options) {
        const Signal whole = gates_.both(so_far, holds);
        if (whole != never) all.options.emplace_back(outer * family.domains[i].size() + position, whole);
      }
    }
  }
  for (auto& option : all.options) option.first += family.first;
  return all;
}

}  // namespace gdlz::lowering
