// The lowering of terms.
#include "gdlz/kernel/base/budget.hpp"
#include "lowering.hpp"

namespace gdlz::lowering {

Term Lowering::term(Expr term) {
  if (term->is_constant()) return {Quantity::constant(moderate(term->value))};
  if (term->is(Kind::Index)) return {Quantity::constant(value_of(term))};
  Instance instance = instance_of(term);
  if (const auto found = terms_.find(instance); found != terms_.end()) return found->second;
  gates_.spend(2);
  Term result = lower_term(term);
  terms_.emplace(std::move(instance), result);
  return result;
}

Term Lowering::lower_term(Expr term) {
  const auto subtracted_from = [&](Word constant) {
    return arithmetic(Kind::Subtract, {{Quantity::constant(constant)}, this->term(term->last())});
  };
  switch (term->kind) {
    case Kind::Variable:
    case Kind::VariableAt: return variable(term);
    case Kind::Element: return element(term);
    case Kind::Argument: return {argument(term)};
    case Kind::Opponent: return subtracted_from(1);
    case Kind::Negate: return subtracted_from(0);
    case Kind::Abs: return arithmetic(Kind::Max, {this->term(term->last()), subtracted_from(0)});
    case Kind::If: return conditional(term);
    case Kind::Fold: return fold(term);
    case Kind::Cases: return cases(term);
    default: break;
  }
  if (term->kind < Kind::Add || term->kind > Kind::Power)
    throw LimitReached("a rule has a term that circuits lack");
  std::vector<Term> operands;
  for (Expr operand : term->operands) operands.push_back(this->term(operand));
  return arithmetic(term->kind, operands);
}

Term Lowering::arithmetic(Kind operation, const std::vector<Term>& operands) {
  Signals faults;
  std::vector<Quantity> values;
  for (const Term& operand : operands) {
    faults.push_back(operand.fault);
    values.push_back(operand.value);
  }
  if (operation == Kind::Add) values = {calculator_.sum(values)};
  for (std::size_t i = 1; i < values.size(); ++i) {
    Term result = calculator_.apply(operation, values[0], values[i]);
    faults.push_back(result.fault);
    values[0] = std::move(result.value);
  }
  return {std::move(values[0]), gates_.any_of(std::move(faults))};
}

Term Lowering::variable(Expr node) {
  const Slots named = slots(node);
  Calculator::Options options;
  for (const auto& [slot, is_named] : named.options) options.emplace_back(is_named, variables_[slot]);
  return {calculator_.select(std::move(options)), named.fault};
}

Term Lowering::element(Expr node) {
  const std::span<const Expr> list = node->last()->operands;
  const Slots named = positions((*node)[0], Domain(1, list.size()));
  Calculator::Options options;
  Signals faults{named.fault};
  for (const auto& [position, is_named] : named.options) {
    Term item = term(list[position]);
    faults.push_back(gates_.both(is_named, item.fault));
    options.emplace_back(is_named, std::move(item.value));
  }
  return {calculator_.select(std::move(options)), gates_.any_of(std::move(faults))};
}

Term Lowering::conditional(Expr node) {
  const Condition test = condition((*node)[0]);
  Calculator::Options options;
  Signals faults{test.fault};
  for (const auto& [taken, branch] :
       {std::pair(test.holds, (*node)[1]), std::pair(inverse(test.holds), (*node)[2])}) {
    if (taken == never) continue;
    Term result = term(branch);
    faults.push_back(gates_.both(taken, result.fault));
    options.emplace_back(taken, std::move(result.value));
  }
  return {calculator_.select(std::move(options)), gates_.any_of(std::move(faults))};
}

Quantity Lowering::argument(Expr node) {
  const Mover& mover = movers_.at((*node)[0]->value.to_size());
  std::map<Word, Signals> reasons;
  for (std::size_t i = 0; i < mover.actions.size(); ++i) {
    const auto& arguments = mover.actions[i].arguments;
    reasons[node->symbol < arguments.size() ? arguments[node->symbol].word() : 0].push_back(
        gates_.has_value(mover.selector, i));
  }
  return calculator_.table(reasons);
}

Term Lowering::fold(Expr node) {
  const auto operation = static_cast<Kind>(node->symbol);
  Expr domain = (*node)[1];
  Signals faults;
  std::vector<Quantity> parts;
  for (Expr operand : domain->operands) {
    Term part = term(operand);
    faults.push_back(part.fault);
    parts.push_back(std::move(part.value));
  }
  std::map<Word, Signals> members;
  if (domain->is(Kind::Between)) {
    for (Word value = parts[0].low; value <= parts[1].high; ++value) {
      const Signal too_low = calculator_.less(Quantity::constant(value), parts[0]);
      members[value] = {
          inverse(gates_.either(too_low, calculator_.less(parts[1], Quantity::constant(value))))};
    }
  } else {
    for (const Quantity& part : parts) {
      for (const auto& [value, holds] : calculator_.cases_of(part)) members[value].push_back(holds);
    }
  }
  std::vector<std::pair<Signal, Quantity>> items;
  for (const auto& [value, reasons] : members) {
    const Signal is_member = gates_.any_of(reasons);
    if (is_member == never) continue;
    bound_.emplace_back((*node)[0], value);
    Term item = term(node->last());
    bound_.pop_back();
    faults.push_back(gates_.both(is_member, item.fault));
    items.emplace_back(is_member, std::move(item.value));
  }
  // What is no member counts as a value that changes nothing.
  const bool is_extreme = operation == Kind::Min || operation == Kind::Max;
  Word neutral = is_extreme && !items.empty() ? items[0].second.low : 0;
  Signal any = is_extreme ? never : always;
  for (const auto& [is_member, item] : items) {
    any = gates_.either(any, is_member);
    if (is_extreme)
      neutral = operation == Kind::Min ? std::max(neutral, item.high) : std::min(neutral, item.low);
  }
  faults.push_back(inverse(any));
  std::vector<Term> operands{{Quantity::constant(neutral), gates_.any_of(std::move(faults))}};
  for (const auto& [is_member, item] : items)
    operands.push_back({calculator_.choose(is_member, item, Quantity::constant(neutral))});
  return arithmetic(operation, operands);
}

Term Lowering::cases(Expr node) {
  Calculator::Options firsts;  // each value, where it is the first that applies
  Signal any = never;
  Signals faults;
  const auto apply = [&](Signal applies, Expr value) {
    const Term given = term(value);
    Signals own{given.fault};
    for (const auto& [is_first, earlier] : firsts) {
      if (gates_.exclude_each_other(is_first, applies)) continue;
      own.push_back(gates_.both(is_first, inverse(calculator_.equal(earlier, given.value))));
    }
    firsts.emplace_back(gates_.both(applies, inverse(any)), given.value);
    any = gates_.either(any, applies);
    return gates_.both(applies, gates_.any_of(std::move(own)));
  };
  for (Expr one : node->operands) {
    if (one->is(Kind::Case)) {
      faults.push_back(for_each_solution(one->bound(), (*one)[one->operands.size() - 2],
                                         [&](Signal applies) { return apply(applies, one->last()); }));
    } else if (any != always) {
      Term otherwise = term(one);
      faults.push_back(gates_.both(inverse(any), otherwise.fault));
      firsts.emplace_back(inverse(std::exchange(any, always)), std::move(otherwise.value));
    }
  }
  faults.push_back(inverse(any));
  return {calculator_.select(std::move(firsts)), gates_.any_of(std::move(faults))};
}

}  // namespace gdlz::lowering
