#include "encoding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz::smt {
namespace {

std::string slot_name(bool is_prop, std::size_t slot, std::size_t stage) {
  return fmt::format("{}{}_{}", is_prop ? 'p' : 'x', slot, stage);
}
std::string move_name(const Integer& agent, std::size_t position, std::size_t stage) {
  return fmt::format("a{}_{}_{}", agent.str(), position, stage);
}

std::string exists(std::span<const Expr> indices, const std::string& body) {
  Texts bound;
  for (Expr index : indices) bound.push_back(fmt::format("(i{} Int)", index->symbol));
  return bound.empty() ? body : fmt::format("(exists ({}) {})", fmt::join(bound, " "), body);
}

}  // namespace

std::string names_slot(Encoding& encoding, const Family& family, Expr node, std::size_t slot,
                       std::size_t stage) {
  Texts equal;
  for (const Integer& subscript : family.subscripts_of(slot))
    equal.push_back(call("=", {encoding.of((*node)[equal.size()], stage), numeral(subscript)}));
  return call("and", equal);
}

Encoding::Encoding(Formulas& formulas, const Analysis& analysis, Exprs unknowns)
    : formulas_(formulas), analysis_(analysis), leaves_(std::move(unknowns)), unknowns_(leaves_.size()) {
  const Signature& signature = formulas.signature();
  for (std::size_t slot = 0; slot < signature.props.slots(); ++slot)
    leaves_.push_back(formulas.make(Kind::Prop, {}, slot));
  for (std::size_t slot = 0; slot < signature.vars.slots(); ++slot)
    leaves_.push_back(formulas.make(Kind::Variable, {}, slot));
  for (const ActionSymbol& action : signature.actions)
    action_width_ = std::max(action_width_, 1 + action.parameters.size());
}

Texts Encoding::state(std::size_t stage) {
  Texts names;
  for (Expr leaf : leaves_) names.push_back(of(leaf, stage));
  return names;
}

Texts Encoding::move(std::size_t stage) const {
  Texts names;
  for (std::size_t i = 0; i < formulas_.signature().agents * action_width_; ++i)
    names.push_back(move_name(i / action_width_, i % action_width_, stage));
  return names;
}

Texts Encoding::declarations(std::size_t first, std::size_t last) {
  Texts all;
  for (std::size_t stage = first; stage <= last; ++stage) {
    for (Expr leaf : std::span(leaves_).subspan(stage == 0 ? 0 : unknowns_))
      all.push_back(fmt::format("({} {})", of(leaf, stage), leaf->is(Kind::Prop) ? "Bool" : "Int"));
    for (const std::string& name : move(stage)) all.push_back("(" + name + " Int)");
  }
  return all;
}

void Encoding::refuse(Expr node) const {
  throw LimitReached(
      fmt::format("'{:.200}' has no encoding for the solver", print(formulas_.signature(), node)));
}

std::string Encoding::of(Expr expression, std::size_t stage) {
  constexpr std::size_t longest = 2'000'000;
  if (const auto found = known_.find({expression, stage}); found != known_.end()) return found->second;
  std::string text = encoded(expression, stage);
  if (text.size() > longest) throw LimitReached("the rules are too large for the solver");
  return known_[{expression, stage}] = std::move(text);
}

Texts Encoding::operands_of(Expr node, std::size_t stage) {
  Texts all;
  for (Expr operand : node->operands) all.push_back(of(operand, stage));
  return all;
}

std::string Encoding::encoded(Expr node, std::size_t stage) {
  static const std::map<Kind, std::string_view> plain{{Kind::True, "true"},
                                                      {Kind::False, "false"},
                                                      {Kind::Not, "not"},
                                                      {Kind::And, "and"},
                                                      {Kind::Or, "or"},
                                                      {Kind::Implies, "=>"},
                                                      {Kind::Iff, "="},
                                                      {Kind::Less, "<"},
                                                      {Kind::LessEqual, "<="},
                                                      {Kind::Equal, "="},
                                                      {Kind::NotEqual, "distinct"},
                                                      {Kind::Add, "+"},
                                                      {Kind::Subtract, "-"},
                                                      {Kind::Negate, "-"},
                                                      {Kind::Multiply, "*"},
                                                      {Kind::Abs, "abs"},
                                                      {Kind::If, "ite"}};
  if (plain.contains(node->kind)) {
    const std::string text = call(plain.at(node->kind), operands_of(node, stage));
    return node->is_comparison() && node->has(uses::prime) ? call("or", {terminal(stage), text}) : text;
  }
  switch (node->kind) {
    case Kind::Number:
    case Kind::Name: return numeral(node->value);
    case Kind::Index: return fmt::format("i{}", node->symbol);
    case Kind::Prop:
    case Kind::Variable:
    case Kind::PropAt:
    case Kind::VariableAt: return member(node, stage, stage);
    case Kind::Primed: return member(node->last(), stage, stage + 1);
    case Kind::Initial: return initial(stage);
    case Kind::Chose:
      return fmt::format("(and (not {}) (= {} {}))", terminal(stage),
                         move_name(node->last()->value, 0, stage), node->symbol);
    case Kind::Argument: return move_name(node->last()->value, node->symbol + 1, stage);
    case Kind::Next: return call("or", {terminal(stage), of(node->last(), stage + 1)});
    case Kind::StrongNext: return call("and", {call("not", {terminal(stage)}), of(node->last(), stage + 1)});
    case Kind::Some: return exists(node->bound(), of(node->last(), stage));
    case Kind::Recur: return fmt::format("r{}", node->symbol);
    case Kind::Fixpoint: return fixpoint(node, stage);
    case Kind::Opponent: return call("-", {"1", of(node->last(), stage)});
    default: return arithmetic(node, stage);
  }
}

// With n unknowns, n rounds of Kleene iteration reach the least solution. Each round's `let` hides the last.
std::string Encoding::fixpoint(Expr node, std::size_t stage) {
  constexpr std::size_t most_unknowns = 64;
  const std::span<const Expr> equations = (*node)[1]->operands;
  if (equations.size() > most_unknowns || node->has(uses::fault)) refuse(node);
  std::string start;
  std::string round;
  for (std::size_t i = 0; i < equations.size(); ++i) {
    start += fmt::format("(r{} false)", i);
    round += fmt::format("(r{} {})", i, of(equations[i], stage));
  }
  std::string text = "(let (" + start + ") ";
  for (std::size_t i = 0; i < equations.size(); ++i) text += "(let (" + round + ") ";
  return text + of((*node)[0], stage) + std::string(equations.size() + 1, ')');
}

std::string Encoding::arithmetic(Expr node, std::size_t stage) {
  constexpr int highest_power = 16;
  std::string text = "0";
  if (node->is(Kind::Element)) {
    for (std::size_t position = 0; Expr item : node->last()->operands)
      text = fmt::format("(ite (= {} {}) {} {})", of((*node)[0], stage), ++position, of(item, stage), text);
  } else if (node->is(Kind::Cases)) {
    for (auto part = node->operands.rbegin(); part != node->operands.rend(); ++part) {
      if ((*part)->is(Kind::Case) && (*part)->operands.size() > 2) refuse(node);
      text = (*part)->is(Kind::Case) ? call("ite", {of((**part)[0], stage), of((**part)[1], stage), text})
                                     : of(*part, stage);
    }
  } else if (node->is(Kind::Power) && node->last()->is_constant() && node->last()->value >= 0 &&
             node->last()->value <= highest_power) {
    Texts factors(node->last()->value.to_size(), of((*node)[0], stage));
    factors.insert(factors.end(), {"1", "1"});
    text = call("*", factors);
  } else if (node->is(Kind::Min) || node->is(Kind::Max)) {
    text = of((*node)[0], stage);
    for (Expr operand : node->operands.subspan(1))
      text = fmt::format("(let ((a {}) (b {})) (ite ({} a b) a b))", text, of(operand, stage),
                         node->is(Kind::Min) ? "<" : ">");
  } else if (node->is(Kind::Divide) || node->is(Kind::Remainder)) {
    // SMT-LIB rounds down only for a positive divisor.
    const Texts sides = operands_of(node, stage);
    const std::string for_positive = call(node->is(Kind::Divide) ? "div" : "mod", sides);
    Expr divisor = node->last();
    const std::string for_negative =
        fmt::format(fmt::runtime(node->is(Kind::Divide) ? "(div (- {}) {})" : "(- (mod (- {}) {}))"),
                    sides[0], divisor->is_constant() ? numeral(-divisor->value) : call("-", {sides[1]}));
    if (divisor->is_constant()) return divisor->value > 0 ? for_positive : for_negative;
    text = fmt::format("(ite (> {} 0) {} {})", sides[1], for_positive, for_negative);
  } else {
    refuse(node);
  }
  return text;
}

std::string Encoding::member(Expr node, std::size_t stage, std::size_t read_at) {
  const bool is_prop = node->sort == Sort::Formula;
  if (node->operands.empty()) return slot_name(is_prop, node->symbol, read_at);
  const Family& family = (is_prop ? formulas_.signature().props : formulas_.signature().vars)[node->symbol];
  std::string text;
  for (std::size_t slot = family.first; slot < family.first + family.size(); ++slot) {
    text += fmt::format("(ite {} {} ", names_slot(*this, family, node, slot, stage),
                        slot_name(is_prop, slot, read_at));
  }
  return text + (is_prop ? "false" : "0") + std::string(family.size(), ')');
}

std::string Encoding::fault_in(Expr expression, std::size_t stage) {
  if (!expression->has(uses::fault)) return "false";
  if (expression->is(Kind::Some)) return exists(expression->bound(), fault_in(expression->last(), stage));
  if (expression->is(Kind::Fixpoint)) refuse(expression);
  if (expression->is(Kind::If)) {
    return call("or", {fault_in((*expression)[0], stage),
                       call("ite", {of((*expression)[0], stage), fault_in((*expression)[1], stage),
                                    fault_in((*expression)[2], stage)})});
  }
  if (expression->is(Kind::Element)) {
    // Only the item that is looked up is evaluated.
    Texts faults{fault_in((*expression)[0], stage), fault_of_node(expression, stage)};
    for (std::size_t position = 0; Expr item : expression->last()->operands) {
      const std::string is_chosen = call("=", {of((*expression)[0], stage), std::to_string(++position)});
      if (item->has(uses::fault)) faults.push_back(call("and", {is_chosen, fault_in(item, stage)}));
    }
    return call("or", faults);
  }
  if (expression->is_temporal())
    return call("and", {call("not", {terminal(stage)}), fault_in(expression->last(), stage + 1)});
  const bool is_guarded = expression->is(Kind::And) || expression->is(Kind::Or) || expression->is(Kind::Case);
  std::string fault = fault_of_node(expression, stage);
  for (auto operand = expression->operands.rbegin(); operand != expression->operands.rend(); ++operand) {
    if (is_guarded && fault != "false")
      fault = call("and", {call(expression->is(Kind::Or) ? "not" : "and", {of(*operand, stage)}), fault});
    const std::string own = fault_in(*operand, stage);
    if (own != "false") fault = fault == "false" ? own : call("or", {own, fault});
  }
  return expression->is_comparison() && expression->has(uses::prime) && fault != "false"
             ? call("and", {call("not", {terminal(stage)}), fault})
             : fault;
}

std::string Encoding::fault_of_node(Expr node, std::size_t stage) {
  Texts cases;
  if (node->is(Kind::Divide) || node->is(Kind::Remainder)) return call("=", {of(node->last(), stage), "0"});
  if (node->is(Kind::Element))
    return fmt::format("(not (<= 1 {} {}))", of((*node)[0], stage), node->last()->operands.size());
  if (node->is(Kind::Cases)) {
    for (Expr part : node->operands) {
      if (part->is(Kind::Case))
        cases.push_back(fmt::format("(and {} (distinct {} {}))", of((*part)[0], stage),
                                    of(part->last(), stage), of(node, stage)));
    }
    return call("or", cases);
  }
  if (!node->is(Kind::PropAt) && !node->is(Kind::VariableAt)) return "false";
  const Family& family =
      (node->is(Kind::PropAt) ? formulas_.signature().props : formulas_.signature().vars)[node->symbol];
  for (std::size_t slot = family.first; slot < family.first + family.size(); ++slot)
    cases.push_back(names_slot(*this, family, node, slot, stage));
  return call("not", {call("or", cases)});
}

std::string Encoding::initial(std::size_t stage) {
  Texts parts;
  for (Expr leaf : std::span(leaves_).subspan(unknowns_)) {
    const bool is_true =
        leaf->is(Kind::Prop) && std::ranges::count(analysis_.initial_props, leaf->symbol) > 0;
    parts.push_back(call(
        "=", {of(leaf, stage), leaf->is(Kind::Prop) ? fmt::format("{}", is_true)
                                                    : of(analysis_.initial_values[leaf->symbol], stage)}));
  }
  return call("and", parts);
}

std::string Encoding::with_parameters(const Legality& legality, const std::string& text, Agent agent,
                                      std::size_t stage) const {
  std::string bound;
  for (std::size_t position = 0; Expr parameter : legality.parameters)
    bound += fmt::format("(i{} {})", parameter->symbol, move_name(agent, ++position, stage));
  return bound.empty() ? text : fmt::format("(let ({}) {})", bound, text);
}

std::string Encoding::legal(Agent agent, std::size_t stage) {
  Texts actions;
  for (const Legality& legality : analysis_.legal[agent]) {
    Texts parts{fmt::format("(= {} {})", move_name(agent, 0, stage), legality.symbol),
                with_parameters(legality, of(legality.formula, stage), agent, stage)};
    for (std::size_t unused = legality.parameters.size() + 1; unused < action_width_; ++unused)
      parts.push_back(call("=", {move_name(agent, unused, stage), "0"}));
    actions.push_back(call("and", parts));
  }
  return call("or", actions);
}

std::string Encoding::some_move(Agent agent, std::size_t stage) {
  Texts actions;
  for (const Legality& legality : analysis_.legal[agent])
    actions.push_back(exists(legality.parameters, of(legality.formula, stage)));
  return call("or", actions);
}

std::string Encoding::fault_in_legal(Agent agent, std::size_t stage) {
  Texts faults;
  for (const Legality& legality : analysis_.legal[agent]) {
    const std::string fault = fault_in(legality.formula, stage);
    if (fault != "false") faults.push_back(with_parameters(legality, fault, agent, stage));
  }
  return call("or", faults);
}

}  // namespace gdlz::smt
