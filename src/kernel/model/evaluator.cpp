#include "gdlz/kernel/model/evaluator.hpp"

#include <fmt/format.h>

#include "binding.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/fixpoint.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {

std::vector<std::pair<std::string, Integer>> named_terms_in(const Model& model, View state) {
  std::vector<std::pair<std::string, Integer>> values;
  for (const auto& [name, term] : model.signature().terms)
    values.emplace_back(name, Evaluator(model, {state}).value(Simplifier(model.formulas()).simplify(term)));
  return values;
}

View Evaluator::state(std::size_t stage) const {
  if (path_ != nullptr) return path_->state(stage);
  return stage == 0 ? step_.state : step_.next;
}

bool Evaluator::truth(Expr formula, std::size_t stage) {
  if (formula->is_comparison()) {
    if (formula->has(uses::prime) && stage == last_) return true;
    const Integer left = value((*formula)[0], stage);
    return compare(formula->kind, left, value((*formula)[1], stage));
  }
  const auto holds = [&](Expr part) { return truth(part, stage); };
  switch (formula->kind) {
    case Kind::True: return true;
    case Kind::False: return false;
    case Kind::Prop:
    case Kind::PropAt: return Layout::prop(state(stage), slot(formula, stage));
    case Kind::Initial: return state(stage) == View(model_.initial());
    case Kind::Terminal: return model_.terminal(state(stage));
    case Kind::Wins: return model_.wins(state(stage), agent(formula, stage));
    case Kind::Legal: return legal(formula, stage);
    case Kind::Chose:
      return stage < last_ && model_.layout().symbol(move(stage), agent(formula, stage)) == formula->symbol;
    case Kind::Not: return !holds(formula->last());
    case Kind::And: return std::ranges::all_of(formula->operands, holds);
    case Kind::Or: return std::ranges::any_of(formula->operands, holds);
    case Kind::Iff: {
      const bool left = holds((*formula)[0]);
      return left == holds((*formula)[1]);
    }
    case Kind::Next: return stage == last_ || truth(formula->last(), stage + 1);
    case Kind::StrongNext: return stage < last_ && truth(formula->last(), stage + 1);
    case Kind::Always:
    case Kind::Eventually:
    case Kind::Until:
    case Kind::Release: return until(formula, stage);
    case Kind::Some:
      return !for_each_box(formula->bound(), formula->last(), stage, [](const Box&) { return false; });
    case Kind::CanForce: return can_force(formula, stage);
    case Kind::Fixpoint: return fixpoint(formula, stage);
    default: throw std::logic_error("not simplified: " + print(model_.signature(), formula));
  }
}

bool Evaluator::legal(Expr atom, std::size_t stage) {
  Action action{atom->symbol, {}};
  for (Expr parameter : atom->operands.subspan(1)) action.arguments.push_back(value(parameter, stage));
  return legal_actions(agent(atom, stage), stage).contains(action);
}

const ActionSet& Evaluator::legal_actions(Agent agent, std::size_t stage) {
  if (std::exchange(legal_stage_, stage) != stage) legal_.clear();
  if (const auto known = legal_.find(agent); known != legal_.end()) return known->second;
  return legal_[agent] = model_.legal_actions(state(stage), agent);
}

bool Evaluator::until(Expr formula, std::size_t stage) {
  std::vector<Integer> indices;
  for (Expr index : formula->free) indices.push_back(value(index));
  const std::pair key(formula, std::move(indices));
  const Span known = spans_.contains(key) ? spans_[key] : Span();
  // `release` and `always` are the same search with every truth value turned over.
  const bool sought = formula->is(Kind::Until) || formula->is(Kind::Eventually);
  Span span{stage, stage, !sought};
  for (;; ++span.last) {
    if (known.first <= span.last && span.last <= known.last) {
      span = {std::min(stage, known.first), known.last, known.truth};
      break;
    }
    if (truth(formula->last(), span.last) == sought) {
      span.truth = sought;
      break;
    }
    if ((formula->operands.size() == 2 && truth((*formula)[0], span.last) != sought) || span.last == last_)
      break;
  }
  spans_[key] = span;
  return span.truth;
}

bool Evaluator::fixpoint(Expr formula, std::size_t stage) {
  const LeafTruth leaf = [&](Expr part) { return truth(part, stage); };
  Expr equations = (*formula)[1];
  std::vector<Integer> context{stage};
  for (Expr index : equations->free) context.push_back(value(index));
  if (solutions_[equations].first != context) {
    std::vector<bool> solution = least_solution(equations, leaf);
    solutions_[equations] = {std::move(context), std::move(solution)};
  }
  return truth_under(solutions_[equations].second, (*formula)[0], leaf);
}

bool Evaluator::can_force(Expr formula, std::size_t stage) {
  if (!oracle_) throw Error(formula->place(), "'can_force' cannot be used here");
  if (formula->free.empty()) return oracle_(formula, state(stage));
  Substitution values;
  for (Expr index : formula->free) values[index] = model_.formulas().constant(index->sort, value(index));
  return truth(Simplifier(model_.formulas()).substitute(formula, std::move(values)), stage);
}

std::size_t Evaluator::slot(Expr node, std::size_t stage) {
  if (node->is(Kind::Prop) || node->is(Kind::Variable)) return node->symbol;
  const Signature& signature = model_.signature();
  const Family& family = (node->is(Kind::PropAt) ? signature.props : signature.vars)[node->symbol];
  boost::container::small_vector<Integer, 4> subscripts;
  for (Expr operand : node->operands) {
    const Domain& domain = family.domains[subscripts.size()];
    subscripts.push_back(value(operand, stage));
    if (domain.position_of(subscripts.back())) continue;
    throw Error(node->place(), fmt::format("the index {} of '{}' is outside {}",
                                           signature.value_name(domain, subscripts.back()), family.name,
                                           signature.domain_name(domain)));
  }
  return family.slot_of({subscripts.data(), subscripts.size()}).value();
}

Integer Evaluator::value(Expr term, std::size_t stage) {
  switch (term->kind) {
    case Kind::Number:
    case Kind::Name: return term->value;
    case Kind::Index:
      return std::find_if(bound_.rbegin(), bound_.rend(),
                          [&](const auto& bound) { return bound.first == term; })
          ->second;
    case Kind::Variable:
    case Kind::VariableAt: return model_.layout().var(state(stage), slot(term, stage));
    case Kind::Primed:
      if (stage == last_)
        throw Error(term->place(), "there is no stage after the last one for this prime to read");
      return model_.layout().var(state(stage + 1), slot(term->last(), stage));
    case Kind::Element: return element(term, stage);
    case Kind::Argument:
      return stage < last_ ? model_.layout().argument(move(stage), agent(term, stage), term->symbol) : 0;
    case Kind::Reward: return model_.reward(state(stage), agent(term, stage));
    case Kind::Opponent: return 1 - value(term->last(), stage);
    case Kind::Negate: return -value(term->last(), stage);
    case Kind::Abs: return abs(value(term->last(), stage));
    case Kind::If: return value((*term)[truth((*term)[0], stage) ? 1 : 2], stage);
    case Kind::Fold: return fold(term, stage);
    case Kind::Cases: return cases(term, stage);
    default: break;
  }
  Integer result = value((*term)[0], stage);
  for (Expr operand : term->operands.subspan(1))
    result = arithmetic(term->kind, term, result, value(operand, stage));
  return result;
}

Integer Evaluator::arithmetic(Kind operation, Expr term, const Integer& a, const Integer& b) const {
  if (std::optional<Integer> result = calculate(operation, a, b)) return std::move(*result);
  if (operation == Kind::Power && b < 0)
    throw Error(term->place(),
                fmt::format("the exponent in {} is negative: {}", print(model_.signature(), term), b.str()));
  if (operation == Kind::Multiply || operation == Kind::Power) {
    throw Error(term->place(),
                fmt::format("a {} is past the limit of {} bits for an integer",
                            operation == Kind::Power ? "power" : "product", limits::integer_bits));
  }
  throw Error(term->place(), "division by zero in " + print(model_.signature(), term));
}

Integer Evaluator::element(Expr term, std::size_t stage) {
  const Integer position = value((*term)[0], stage);
  const std::span<const Expr> list = term->last()->operands;
  if (position < 1 || position > list.size()) {
    throw Error(term->place(), fmt::format("the index {} of '{}' is outside 1..{}", position.str(),
                                           term->origin->name, list.size()));
  }
  return value(list[position.to_size() - 1], stage);
}

Integer Evaluator::fold(Expr term, std::size_t stage) {
  const auto operation = static_cast<Kind>(term->symbol);
  Expr domain = (*term)[1];
  IntegerSet values;
  if (domain->is(Kind::Between)) {
    values = IntegerSet({value((*domain)[0], stage), value((*domain)[1], stage)});
  } else {
    for (Expr member : domain->operands) values = values | IntegerSet(Range::point(value(member, stage)));
  }
  std::optional<Integer> result;
  if (operation == Kind::Add || operation == Kind::Xor) result = 0;
  if (bound_.empty()) tries_ = 0;
  for (const Interval& interval : values.intervals()) {
    for (Integer at = interval.low; at <= interval.high; ++at) {
      count_try((*term)[0]);
      const Binding binding(*this, (*term)[0], at);
      const Integer each = value(term->last(), stage);
      result = result ? arithmetic(operation, term, *result, each) : each;
    }
  }
  if (!result) throw Error(term->place(), "there is no least or greatest of no values");
  return *result;
}

Integer Evaluator::cases(Expr term, std::size_t stage) {
  std::optional<Integer> result;
  Expr source = nullptr;
  for (Expr one : term->operands) {
    if (!one->is(Kind::Case)) return result ? *result : value(one, stage);
    for_each_solution(one->bound(), (*one)[one->operands.size() - 2], stage, [&] {
      const Integer found = value(one->last(), stage);
      if (result && *result != found) {
        throw Error(one->place(), fmt::format("two rules disagree on {}: this one gives {}",
                                              term->origin->name, found.str()))
            .with_note(source->place(), "this one gives " + result->str())
            .with_note({}, "the state is " + model_.state_text(state(stage)));
      }
      result = found;
      source = one;
      return !one->last()->free.empty();
    });
  }
  if (result) return *result;
  throw Error(term->place(), fmt::format("no rule gives {} in this state", term->origin->name))
      .with_note({}, "the state is " + model_.state_text(state(stage)));
}

}  // namespace gdlz
