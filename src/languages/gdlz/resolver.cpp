// Operators and comparisons. resolver.hpp says which file resolves each other form.
#include "resolver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {
namespace {

std::string_view describe(Sort sort) {
  switch (sort) {
    case Sort::Formula: return "a formula";
    case Sort::Number: return "a number";
    case Sort::Name: return "a member of a set";
    case Sort::Agent: return "an agent";
    default: return "a range, set or list";
  }
}

// A constant, or a range or list of such.
bool is_written_out(Expr value) {
  const bool has_parts = value->is(Kind::Members) || value->is(Kind::Between);
  return value->is_constant() || (has_parts && std::ranges::all_of(value->operands, is_written_out));
}

std::size_t formula_nodes_in(const Syntax& syntax) {
  if (syntax.form == Form::Comparison) return syntax.parts.size() - 2;
  if (syntax.form == Form::Operator && (syntax.kind == Kind::And || syntax.kind == Kind::Or))
    return syntax.parts.size() - 1;
  return 1;
}

}  // namespace

const Origin* Resolver::origin(const Syntax& syntax, std::string_view name) {
  return formulas_.origin(std::string(name), place(syntax));
}

Expr Resolver::resolve(const Syntax& syntax, Sort sort) {
  const bool may_be_resources = sort == Sort::Formula && formulas_.signature().counts_copies;
  if (may_be_resources && syntax.form == Form::Operator &&
      (syntax.kind == Kind::Multiply || syntax.kind == Kind::Power))
    return resources(syntax);
  Expr found = resolve(syntax);
  // In a BTL world an atom counts its copies, and as a formula it says that the count is above 0.
  if (may_be_resources && found->sort == Sort::Number)
    return formulas_.make(Kind::Greater, {found, formulas_.number(0)});
  if (sort == Sort::Formula) found = as_formula(found);
  require(found, sort, syntax);
  return found;
}

// In a log, a column of 0 and 1 is a proposition too.
Expr Resolver::as_formula(Expr found) {
  const std::optional<LogColumns>& log = formulas_.signature().log;
  Expr column = found->is(Kind::Primed) ? found->last() : found;
  const bool is_truth = log && column->is(Kind::Variable) && log->truths.contains(column->symbol);
  return is_truth ? formulas_.make(Kind::Equal, {found, formulas_.number(1)}) : found;
}

void Resolver::require(Expr found, Sort sort, const Syntax& syntax) const {
  if (!checks_sorts_ || found->sort == sort || (sort == Sort::Name && found->sort == Sort::Agent)) return;
  if (found->is(Kind::Recur))
    throw Error(place(syntax), "a define that uses itself must be a formula, and cannot be a term");
  throw Error(
      place(syntax), fmt::format("this is {}, but {} is needed here", describe(found->sort), describe(sort)),
      sort == Sort::Formula && found->sort == Sort::Number ? "compare it with something, as in x > 0" : "");
}

void Resolver::require_arity(const Syntax& name, std::size_t given, std::size_t wanted,
                             std::string_view noun) const {
  if (given != wanted)
    throw Error(place(name), fmt::format("'{}' takes {}, not {}", name.text, counted(wanted, noun), given));
}

Exprs Resolver::resolve_all(std::span<const Syntax> parts, Sort sort) {
  Exprs all;
  all.reserve(parts.size());
  for (const Syntax& part : parts) all.push_back(resolve(part, sort));
  return all;
}

Expr Resolver::resolve(const Syntax& syntax) {
  Expr result = ++depth_ <= limits::formula_depth ? resolve_form(syntax) : nullptr;
  --depth_;
  if (result == nullptr || result->depth > limits::formula_depth) {
    throw Error(place(syntax), fmt::format("with its defines, this is nested deeper than the limit of {}",
                                           limits::formula_depth));
  }
  if (result->is_atom() || syntax.form == Form::Comparison)
    result = with_path_conditions_outside(result, syntax);
  if (result->size > limits::formula_nodes) {
    throw Error(place(syntax), fmt::format("with its defines, this is larger than the limit of {} nodes",
                                           limits::formula_nodes));
  }
  if (result->sort == Sort::Formula) written_ += formula_nodes_in(syntax);
  return result;
}

Expr Resolver::resolve_form(const Syntax& syntax) {
  switch (syntax.form) {
    case Form::Number: {
      const Integer value = Integer::parse(syntax.text.substr(0, limits::integer_bits)).value();
      if (value.bits() <= limits::integer_bits) return formulas_.number(value);
      throw Error(place(syntax),
                  fmt::format("this is past the limit of {} bits for an integer", limits::integer_bits));
    }
    case Form::Operator: return operation(syntax);
    case Form::Comparison: return comparison(syntax);
    case Form::List: return list(syntax);
    case Form::Quantifier: return has_named_actions() ? unrolled(syntax, 0, 0) : quantified(syntax);
    case Form::Fold: return scope_.terms != nullptr ? unrolled(syntax, 1, 0) : quantified(syntax);
    default: return is_fact(syntax) ? fact(syntax) : named(syntax);
  }
}

Expr Resolver::constant(const Syntax& syntax, std::optional<Sort> sort) {
  Expr value = Simplifier(formulas_).simplify(sort ? resolve(syntax, *sort) : resolve(syntax));
  if (is_written_out(value)) return value;
  const bool failed = value->has(uses::fault) && !value->has(uses::play) && value->free.empty();
  throw Error(place(syntax),
              failed ? print(formulas_.signature(), value) + " has no value" : "a constant is needed here",
              failed ? "it divides by zero, has an index out of range, or is too large" : "");
}

Expr Resolver::opponent_of(Expr agent, const Syntax& syntax) {
  const std::vector<Agent> agents = agents_but_chance(formulas_.signature());
  if (agents.size() != 2) throw Error(place(syntax), "'-' names the other agent only in a game of two");
  const auto domain_of_index = [&](Expr index) {
    const auto found = scope_.domains.find(index);
    return found != scope_.domains.end() ? found->second : nullptr;
  };
  if (may_name_chance(formulas_.signature(), agent, domain_of_index))
    throw Error(place(syntax), "'-' names the other agent, and chance is no agent");
  if (agents[1] == 1) return formulas_.make(Kind::Opponent, {agent});
  // In KIF chance may come before an agent.
  Expr first = formulas_.name(agents[0]);
  Expr second = formulas_.name(agents[1]);
  if (agent->is_constant()) return agent == first ? second : first;
  return formulas_.make(Kind::If, {formulas_.make(Kind::Equal, {agent, first}), second, first});
}

Expr Resolver::operation(const Syntax& syntax) {
  const Kind kind = syntax.kind;
  switch (kind) {
    case Kind::Legal:
    case Kind::Does: return has_named_actions() ? term_action(kind, syntax[0]) : action(kind, syntax[0]);
    case Kind::Members: return members(syntax);
    case Kind::Power: return power(syntax);
    case Kind::If: return conditional(syntax);
    case Kind::Until:
    case Kind::Release:
      if (syntax.text == "W" || syntax.text == "M") return weak_until_or_strong_release(syntax);
      break;
    case Kind::Next: return next(syntax);
    case Kind::Vector: {
      // The number of a log's row is none of its columns.
      const std::size_t vars = formulas_.signature().vars.slots() - (formulas_.signature().log ? 1 : 0);
      const std::optional<LogColumns>& log = formulas_.signature().log;
      if (log && !log->unreadable.empty()) throw Error(Diagnostics{log->unreadable.begin()->second});
      if (syntax.parts.size() == vars) return formulas_.make(kind, resolve_all(syntax.parts, Sort::Number));
      throw Error(place(syntax),
                  fmt::format("this vector has {}, but the game has {}",
                              counted(syntax.parts.size(), "value"), counted(vars, "variable")));
    }
    case Kind::Primed: {
      Expr variable = resolve(syntax[0]);
      const bool is_named_term =
          std::ranges::count(formulas_.signature().terms, variable, &NamedTerm::term) > 0;
      if (!checks_sorts_ || variable->is(Kind::Variable) || is_named_term ||
          (variable->is(Kind::VariableAt) && !variable->has(uses::prime))) {
        return formulas_.make(kind, {variable});
      }
      throw Error(place(syntax), "only a variable can have a prime, and only one");
    }
    case Kind::Negate: {
      Expr operand = resolve(syntax[0]);
      if (operand->is(Kind::Number)) return formulas_.number(-operand->value);
      if (operand->sort == Sort::Agent) return opponent_of(operand, syntax);
      require(operand, Sort::Number, syntax[0]);
      return formulas_.make(kind, {operand});
    }
    default: break;
  }
  const Exprs operands = resolve_all(syntax.parts, kind >= Kind::True ? Sort::Formula : Sort::Number);
  const bool divides = kind == Kind::Divide || kind == Kind::Remainder;
  const bool may_fail = (divides && !(operands[1]->is_constant() && operands[1]->value != 0)) ||
                        (kind == Kind::Multiply && std::ranges::none_of(operands, &Node::is_constant));
  return formulas_.make(kind, operands, 0, may_fail ? origin(syntax) : nullptr);
}

Expr Resolver::comparison(const Syntax& syntax) {
  Exprs links;
  Expr left = resolve(syntax[0]);
  for (std::size_t i = 1; i < syntax.parts.size(); i += 2) {
    const Kind kind = syntax[i].kind;
    Expr right = kind == Kind::Members ? domain_of(syntax[i + 1]) : resolve(syntax[i + 1]);
    if (formulas_.signature().log && left->sort == Sort::Number &&
        (right->is(Kind::True) || right->is(Kind::False)))
      right = formulas_.number(right->is(Kind::True) ? 1 : 0);
    const bool orders = kind != Kind::Equal && kind != Kind::NotEqual && kind != Kind::Members;
    const Sort sort = is_named(left) && !orders ? Sort::Name : Sort::Number;
    if (checks_sorts_ && kind == Kind::Equal && left->sort == Sort::Formula) {
      throw Error(place(syntax[i]), "'=' compares terms, and this is a formula",
                  "two formulas are compared with '<->'");
    }
    require(left, sort, syntax[i - 1]);
    require(right, kind == Kind::Members ? Sort::Domain : sort, syntax[i + 1]);
    links.push_back(without_primed_terms(related(syntax[i], left, right), syntax));
    left = right;
  }
  return formulas_.chain(Kind::And, links);
}

Expr Resolver::related(const Syntax& sign, Expr left, Expr right) {
  if (sign.kind != Kind::Members) return formulas_.make(sign.kind, {left, right});
  if (is_chosen_row(right)) return is_item(left, right, sign);
  if (right->is(Kind::Members) && !right->operands.empty() && right->last()->sort == Sort::Domain)
    throw Error(place(sign), "the items of this list are lists", "choose one with an index");
  if (checks_sorts_ && !right->operands.empty() && is_named(left) != is_named(right->last())) {
    throw Error(place(sign), "a number and a member of a set cannot be compared");
  }
  return membership(left, right);
}

Expr Resolver::membership(Expr left, Expr right) {
  if (right->is(Kind::Between)) {
    return formulas_.make(Kind::And, {formulas_.make(Kind::LessEqual, {(*right)[0], left}),
                                      formulas_.make(Kind::LessEqual, {left, (*right)[1]})});
  }
  Exprs choices;
  for (Expr member : right->operands) choices.push_back(formulas_.make(Kind::Equal, {left, member}));
  return right->is(Kind::AllIntegers) ? formulas_.truth(true) : formulas_.chain(Kind::Or, choices);
}

Expr Resolver::power(const Syntax& syntax) {
  const Exprs operands = resolve_all(syntax.parts, Sort::Number);
  Expr whole = formulas_.make(Kind::Power, operands, 0, origin(syntax));
  if (!checks_sorts_ || whole->has(uses::play | uses::recursion) || !whole->free.empty()) return whole;
  Expr value = Simplifier(formulas_).simplify(whole);
  // In a define, a guard may keep it from being evaluated.
  if (value->is_constant() || in_define_) return value->is_constant() ? value : whole;
  constant(syntax[0], Sort::Number);
  if (constant(syntax[1], Sort::Number)->value < 0)
    throw Error(place(syntax[1]), "an exponent cannot be negative");
  throw Error(place(syntax),
              fmt::format("this power is past the limit of {} bits for an integer", limits::integer_bits));
}

Expr Resolver::next(const Syntax& syntax) {
  Expr operand = resolve(syntax[0], Sort::Formula);
  if (operand->is(Kind::Equal) &&
      ((*operand)[0]->is(Kind::Variable) || (*operand)[0]->is(Kind::VariableAt))) {
    const std::string variable = print(formulas_.signature(), (*operand)[0]);
    const auto is_same = [&](Expr node) {
      return node->kind == (*operand)[0]->kind && print(formulas_.signature(), node) == variable;
    };
    if (!collect((*operand)[1], is_same).empty()) {
      warnings_.push_back(
          {Severity::Warning, place(syntax),
           fmt::format("under 'next', both sides read {} at the next stage", variable),
           fmt::format("write {}' = {}", variable, print(formulas_.signature(), (*operand)[1]))});
    }
  }
  // --explain says where another reading of X would change the answer.
  return formulas_.make(Kind::Next, {operand}, 0, syntax.text == "X" ? origin(syntax) : nullptr);
}

// Rewrites `a W b` and `a M b` with until and release. Each has two equivalent expansions, and the one that
// duplicates the smaller operand is used.
Expr Resolver::weak_until_or_strong_release(const Syntax& syntax) {
  Expr a = resolve(syntax[0], Sort::Formula);
  Expr b = resolve(syntax[1], Sort::Formula);
  const bool is_weak = syntax.text == "W";
  const Kind junction = is_weak ? Kind::Or : Kind::And;
  // a W b is b R (b | a), and a M b is b U (b & a).
  if (b->size <= a->size) return formulas_.make(syntax.kind, {b, formulas_.make(junction, {b, a})});
  // a W b is (a U b) | G a, and a M b is (a R b) & F a.
  return formulas_.make(junction, {formulas_.make(is_weak ? Kind::Until : Kind::Release, {a, b}),
                                   formulas_.make(is_weak ? Kind::Always : Kind::Eventually, {a})});
}

Expr Resolver::parameter(const Syntax& syntax, const ActionSymbol& action, std::size_t position) {
  Expr value = resolve(syntax, action.takes_names(position) ? Sort::Name : Sort::Number);
  if (value->has(uses::prime)) throw Error(place(syntax), "a prime can stand only in a comparison");
  if (!in_define_ && value->is(Kind::Name) && !action.name_sets.at(position).position_of(value->value)) {
    throw Error(place(syntax),
                fmt::format("in {}, {} is one of {}", action.str(), action.parameters[position],
                            formulas_.signature().domain_name(action.name_sets.at(position))));
  }
  return value;
}

Expr Resolver::action(Kind kind, const Syntax& syntax) {
  const Signature& signature = formulas_.signature();
  const Syntax& name = syntax[0];
  const std::optional<std::size_t> symbol = signature.find_action(name.text);
  if (!symbol) {
    throw Error(place(name), fmt::format("the action '{}' is not declared", name.text),
                did_you_mean(name.text, signature.action_names()));
  }
  require_arity(name, syntax.parts.size() - 2, signature.actions[*symbol].parameters.size(), "parameter");
  Exprs operands{resolve(syntax[1], Sort::Agent)};
  for (const Syntax& part : syntax.from(2))
    operands.push_back(parameter(part, signature.actions[*symbol], operands.size() - 1));
  return formulas_.make(kind, operands, *symbol);
}

}  // namespace gdlz
