#include "plain.hpp"

#include "gdlz/kernel/model/engine.hpp"

namespace gdlz::test {
namespace {

// `int` is tried over these, which is enough for the games of the tests.
constexpr int widest = 12;

Integer combined(Kind operation, const Integer& a, const Integer& b) {
  switch (operation) {
    case Kind::Add: return a + b;
    case Kind::Subtract: return a - b;
    case Kind::Multiply: return a * b;
    case Kind::Divide: return a / b;
    case Kind::Remainder: return a % b;
    case Kind::Min: return std::min(a, b);
    case Kind::Max: return std::max(a, b);
    case Kind::Xor: return a ^ b;
    case Kind::Power: return power(a, b.to_size());
    default: throw std::logic_error("not an operator");
  }
}

bool compared(Kind comparison, const Integer& a, const Integer& b) {
  switch (comparison) {
    case Kind::Less: return a < b;
    case Kind::LessEqual: return a <= b;
    case Kind::Equal: return a == b;
    case Kind::NotEqual: return a != b;
    case Kind::GreaterEqual: return a >= b;
    case Kind::Greater: return a > b;
    default: throw std::logic_error("not a comparison");
  }
}

void extend(Path& path, const std::function<void(const Path&)>& visit) {
  if (path.complete()) return visit(path);
  const Model& model = path.model();
  std::vector<ActionSet> legal(model.agents());
  for (Agent agent = 0; agent < model.agents(); ++agent) model.legal(path.last_state(), agent, legal[agent]);
  for_each_move(model.layout(), legal, [&](View move) {
    path.play(move);
    extend(path, visit);
    path.truncate(path.length() - 1);
  });
}

}  // namespace

std::string Plain::at_each_stage(Expr formula) {
  std::string letters;
  for (std::size_t stage = 0; stage <= path_.length(); ++stage) letters += holds(formula, stage) ? 'T' : 'F';
  return letters;
}

bool Plain::holds(Expr formula, std::size_t stage) {
  const View state = path_.state(stage);
  const bool is_last = stage == path_.length();
  const auto here = [&](Expr part) { return holds(part, stage); };
  const auto with = [&](const Integer& member) {
    indices_[(*formula)[0]] = member;
    return here(formula->last());
  };
  switch (formula->kind) {
    case Kind::True: return true;
    case Kind::False: return false;
    case Kind::Prop:
    case Kind::PropAt: return Layout::prop(state, slot(formula, stage));
    case Kind::Initial: return state == View(model_.initial());
    case Kind::Terminal:
    case Kind::Wins:
    case Kind::Legal: return head_holds(formula, stage);
    case Kind::Does:
      return !is_last && model_.action_of(path_.move(stage), agent(formula, stage)) == action(formula, stage);
    case Kind::Vector:
      for (std::size_t i = 0; i < formula->operands.size(); ++i) {
        if (model_.layout().var(state, i) != value((*formula)[i], stage)) return false;
      }
      return true;
    case Kind::Not: return !here(formula->last());
    case Kind::And: return std::ranges::all_of(formula->operands, here);
    case Kind::Or: return std::ranges::any_of(formula->operands, here);
    case Kind::Implies: return !here((*formula)[0]) || here((*formula)[1]);
    case Kind::Iff: return here((*formula)[0]) == here((*formula)[1]);
    case Kind::Next: return is_last || holds(formula->last(), stage + 1);
    case Kind::StrongNext: return !is_last && holds(formula->last(), stage + 1);
    case Kind::Always: return here(formula->last()) && (is_last || holds(formula, stage + 1));
    case Kind::Eventually: return here(formula->last()) || (!is_last && holds(formula, stage + 1));
    case Kind::Until:
    case Kind::Release: return until(formula, stage);
    case Kind::Recur: return unknowns_.at(formula->symbol);
    case Kind::Fixpoint: return fixpoint(formula, stage);
    case Kind::Forall: return std::ranges::all_of(members((*formula)[1], stage), with);
    case Kind::Exists: return std::ranges::any_of(members((*formula)[1], stage), with);
    default:
      return (is_last && formula->has(uses::prime)) ||
             compared(formula->kind, value((*formula)[0], stage), value((*formula)[1], stage));
  }
}

bool Plain::fixpoint(Expr formula, std::size_t stage) {
  Plain inner = *this;
  std::vector<bool> next((*formula)[1]->operands.size());
  do {
    inner.unknowns_ = next;
    for (std::size_t i = 0; i < next.size(); ++i) next[i] = inner.holds((*(*formula)[1])[i], stage);
  } while (next != inner.unknowns_);
  return inner.holds((*formula)[0], stage);
}

bool Plain::until(Expr formula, std::size_t stage) {
  const bool sought = formula->is(Kind::Until);
  for (; stage <= path_.length(); ++stage) {
    if (holds((*formula)[1], stage) == sought) return sought;
    if (holds((*formula)[0], stage) != sought) break;
  }
  return !sought;
}

Integer Plain::value(Expr term, std::size_t stage) {
  switch (term->kind) {
    case Kind::Number:
    case Kind::Name: return term->value;
    case Kind::Index: return indices_.at(term);
    case Kind::Variable:
    case Kind::VariableAt: return model_.layout().var(path_.state(stage), slot(term, stage));
    case Kind::Primed: return model_.layout().var(path_.state(stage + 1), slot(term->last(), stage));
    case Kind::Element: return value((*term->last())[value((*term)[0], stage).to_size() - 1], stage);
    case Kind::If: return value((*term)[holds((*term)[0], stage) ? 1 : 2], stage);
    case Kind::Reward:
      return model_.rules() != nullptr ? reward(stage, agent(term, stage))
                                       : model_.reward(path_.state(stage), agent(term, stage));
    case Kind::Opponent: return 1 - agent(term, stage);
    case Kind::Negate: return -value(term->last(), stage);
    case Kind::Abs: return abs(value(term->last(), stage));
    default: break;
  }
  std::vector<Integer> values;
  if (term->is(Kind::Fold)) {
    const std::vector<Integer> all = members((*term)[1], stage);
    for (const Integer& member : std::set(all.begin(), all.end())) {
      indices_[(*term)[0]] = member;
      values.push_back(value(term->last(), stage));
    }
  } else {
    for (Expr operand : term->operands) values.push_back(value(operand, stage));
  }
  Integer result = values.empty() ? 0 : values[0];
  for (std::size_t i = 1; i < values.size(); ++i)
    result = combined(term->is(Kind::Fold) ? static_cast<Kind>(term->symbol) : term->kind, result, values[i]);
  return result;
}

std::vector<Integer> Plain::members(Expr domain, std::size_t stage) {
  std::vector<Integer> all;
  for (Expr operand : domain->operands) all.push_back(value(operand, stage));
  if (domain->is(Kind::Members)) return all;
  const Interval range = all.empty() ? Interval{-widest, widest} : Interval{all[0], all[1]};
  all.clear();
  for (Integer member = range.low; member <= range.high; ++member) all.push_back(member);
  return all;
}

std::size_t Plain::slot(Expr node, std::size_t stage) {
  if (node->operands.empty()) return node->symbol;
  std::vector<Integer> subscripts;
  for (Expr operand : node->operands) subscripts.push_back(value(operand, stage));
  return (node->is(Kind::PropAt) ? model_.signature().props : model_.signature().vars)[node->symbol]
      .slot_of(subscripts)
      .value();
}

Action Plain::action(Expr atom, std::size_t stage) {
  Action action{atom->symbol, {}};
  for (Expr parameter : atom->operands.subspan(1)) action.arguments.push_back(value(parameter, stage));
  return action;
}

void for_each_complete_path(const Model& model, const std::function<void(const Path&)>& visit) {
  Path path(model);
  extend(path, visit);
}

}  // namespace gdlz::test
