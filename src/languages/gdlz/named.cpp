// The resolver's part for names: indices, declared names and built-in ones.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "resolver.hpp"

namespace gdlz {
namespace {

struct Builtin {
  std::string_view name;
  Kind kind;
  std::size_t arity;
  Sort argument = Sort::Number;
};

constexpr std::array<Builtin, 16> builtins{{
    {"true", Kind::True, 0},
    {"false", Kind::False, 0},
    {"initial", Kind::Initial, 0},
    {"terminal", Kind::Terminal, 0},
    {"int", Kind::AllIntegers, 0},
    {"agents", Kind::Members, 0},
    {"wins", Kind::Wins, 1, Sort::Agent},
    {"reward", Kind::Reward, 1, Sort::Agent},
    {"abs", Kind::Abs, 1},
    {"len", Kind::Number, 1, Sort::Domain},
    {"add", Kind::Add, 2},
    {"sub", Kind::Subtract, 2},
    {"min", Kind::Min, 2},
    {"max", Kind::Max, 2},
    {"xor", Kind::Xor, 2},
    {"can_force", Kind::CanForce, 2},
}};

const Builtin* find_builtin(std::string_view name) {
  const auto* found = std::ranges::find(builtins, name, &Builtin::name);
  return found != builtins.end() ? found : nullptr;
}

std::span<const Syntax> arguments_of(const Syntax& syntax) {
  return syntax.form == Form::Name ? std::span<const Syntax>() : syntax.from(1);
}

}  // namespace

// A game may take the name of a function for its own, but not that of an atom or a domain.
bool is_builtin(std::string_view name) {
  const Builtin* builtin = find_builtin(name);
  return name == "legal" || name == "does" || name == "claim" ||
         (builtin != nullptr && builtin->kind >= Kind::Members) || name == "reward";
}

// Resolves the text of a declaration, where the indices around its use are out of sight.
class Resolver::Elsewhere {
 public:
  Elsewhere(Resolver& resolver, Meaning& meaning, const Place& use, SourcePtr source)
      : resolver_(resolver), meaning_(meaning) {
    if (meaning.busy) {
      throw Error(use,
                  fmt::format("'{}' is defined in terms of itself", (*meaning.statement)[0].head().text));
    }
    meaning.busy = true;
    locals_ = std::exchange(resolver.locals_, {});
    source_ = std::exchange(resolver.source_, std::move(source));
  }
  ~Elsewhere() {
    meaning_.busy = false;
    resolver_.locals_ = std::move(locals_);
    resolver_.source_ = std::move(source_);
  }
  Elsewhere(const Elsewhere&) = delete;
  Elsewhere& operator=(const Elsewhere&) = delete;

 private:
  Resolver& resolver_;
  Meaning& meaning_;
  std::vector<std::pair<std::string_view, Expr>> locals_;
  SourcePtr source_;
};

Expr Resolver::named(const Syntax& syntax) {
  const Syntax& name = syntax.head();
  const auto local =
      std::find_if(locals_.rbegin(), locals_.rend(), [&](const auto& one) { return one.first == name.text; });
  const auto found = scope_.names.find(name.text);
  Expr value = nullptr;
  if (local != locals_.rend() && syntax.form != Form::Call) {
    value = local->second;
  } else if (found == scope_.names.end()) {
    if (const std::optional<LogColumns>& log = formulas_.signature().log;
        log && log->unreadable.contains(name.text))
      throw Error(Diagnostics{log->unreadable.find(name.text)->second});
    if (syntax.form == Form::Subscript) undeclared(name);
    return builtin(name, arguments_of(syntax));
  } else if (Meaning& meaning = found->second;
             meaning.is == Meaning::Is::Props || meaning.is == Meaning::Is::Vars) {
    return member_of_family(syntax, meaning);
  } else if (meaning.is == Meaning::Is::Define) {
    Exprs arguments;
    for (const Syntax& argument : arguments_of(syntax)) arguments.push_back(resolve(argument));
    return expand(name, meaning, arguments);
  } else {
    value = value_of(meaning, place(name));
  }
  if (syntax.form == Form::Name) return value;
  if (scope_.terms != nullptr)
    throw Error(place(name), fmt::format("'{}' is no fact of the state", name.text),
                "a formula reads what 'init' and 'next' give, and no other relation");
  return subscripted(value, syntax);
}

// The name of an indexed variable or proposition stands for the values of its first index.
Expr Resolver::domain_of(const Syntax& syntax) {
  const auto found = scope_.names.find(syntax.text);
  if (syntax.form != Form::Name || is_local(syntax.text) || found == scope_.names.end() ||
      !found->second.family)
    return resolve(syntax, Sort::Domain);
  const Signature& signature = formulas_.signature();
  const Family& family =
      (found->second.is == Meaning::Is::Props ? signature.props
                                              : signature.vars)[found->second.family.value()];
  if (family.domains.empty()) return resolve(syntax, Sort::Domain);
  const Domain& first = family.domains[0];
  if (first.is_range() && !first.of_names())
    return formulas_.make(Kind::Between,
                          {formulas_.number(first.at(0)), formulas_.number(first.at(0) + first.size() - 1)});
  Exprs members;
  for (std::size_t i = 0; i < first.size(); ++i)
    members.push_back(formulas_.constant(first.of_names() ? Sort::Name : Sort::Number, first.at(i)));
  return formulas_.make(Kind::Members, members);
}

Expr Resolver::value_of(Meaning& param_or_set, const Place& use) {
  if (param_or_set.value != nullptr) return param_or_set.value;
  const Syntax& statement = *param_or_set.statement;
  const auto setting = scope_.settings.find(std::string(statement[0].text));
  const bool checked_sorts = std::exchange(checks_sorts_, true);
  {
    const Elsewhere elsewhere(*this, param_or_set, use, scope_.source);
    const bool is_set = param_or_set.is == Meaning::Is::Set;
    // A param that follows from unknowns is a term over them.
    Expr value = is_set || scope_.unknown_params.empty()
                     ? nullptr
                     : Simplifier(formulas_).simplify(resolve(statement[1]));
    if (value == nullptr || value->free.empty() || value->has(uses::play))
      value = constant(statement[1], is_set ? std::optional(Sort::Domain) : std::nullopt);
    if (setting != scope_.settings.end()) {
      source_ = setting->second;
      // `5,3` is a list, and so is `5` where the game has one.
      if (value->is(Kind::Members) && !source_->text.starts_with('[') && !source_->text.starts_with('{')) {
        source_ = make_source(source_->name, "[" + source_->text + "]");
      }
      value = constant(parse_within(scope_, formulas_.signature(), source_), value->sort);
    }
    param_or_set.value = std::ranges::count(scope_.unknown_params, statement[0].text) > 0
                             ? unknowns_for(value, statement[0])
                             : value;
  }
  checks_sorts_ = checked_sorts;
  return param_or_set.value;
}

Expr Resolver::unknowns_for(Expr value, const Syntax& name) {
  const Place declared{scope_.source, name.offset};
  if (value->sort == Sort::Number)
    return formulas_.fresh_index(Sort::Number, std::string(name.text), declared);
  Exprs items;
  for (Expr item : value->operands) {
    if (item->sort == Sort::Number)
      items.push_back(
          formulas_.fresh_index(Sort::Number, fmt::format("{}[{}]", name.text, items.size() + 1), declared));
  }
  if (!value->is(Kind::Members) || items.size() < value->operands.size())
    throw Error(declared, "only a number, or a list of numbers, can be left unknown");
  return formulas_.make(Kind::Members, items, value->symbol);
}

Expr Resolver::builtin(const Syntax& name, std::span<const Syntax> arguments) {
  const Builtin* builtin = find_builtin(name.text);
  if (name.text == "last" && arguments.empty()) return formulas_.make(Kind::Next, {formulas_.truth(false)});
  if (builtin == nullptr) undeclared(name);
  const Kind kind = builtin->kind;
  const bool any_number = kind == Kind::Add || kind == Kind::Min || kind == Kind::Max || kind == Kind::Xor;
  if (!any_number || arguments.size() < 2) require_arity(name, arguments.size(), builtin->arity, "argument");
  if (kind == Kind::CanForce) return can_force(name, arguments);
  Exprs operands = resolve_all(arguments, builtin->argument);
  if (kind == Kind::Members) {
    for (const Agent agent : agents_but_chance(formulas_.signature()))
      operands.push_back(formulas_.name(agent));
  }
  if (kind == Kind::Number) return length_of(operands[0], arguments[0]);
  if (kind != Kind::Add) return formulas_.make(kind, operands);
  Expr sum = operands[0];
  for (Expr operand : std::span(operands).subspan(1)) sum = formulas_.make(kind, {sum, operand});
  return sum;
}

Expr Resolver::can_force(const Syntax& name, std::span<const Syntax> arguments) {
  if (formulas_.signature().hides_information)
    throw Error(place(name),
                "'can_force' needs a game without hidden information, and this one has rules for 'sees'",
                "its answer would let each agent act on what it cannot know");
  Expr coalition = resolve(arguments[0]);
  if (!coalition->is(Kind::Members)) coalition = formulas_.make(Kind::Members, {coalition});
  for (Expr member : coalition->operands) require(member, Sort::Agent, arguments[0]);
  Expr goal = resolve(arguments[1], Sort::Formula);
  const auto speaks_of_a_path = [](Expr part) { return part->has(uses::path); };
  if (checks_sorts_ && (!goal->is_temporal() || std::ranges::any_of(goal->operands, speaks_of_a_path))) {
    throw Error(place(arguments[1]),
                "'can_force' takes 'next', 'always', 'eventually' or 'until' over state formulas",
                goal->has(uses::path)
                    ? "a state formula has no 'does', prime or temporal operator outside a 'can_force'"
                    : "as in can_force(r, eventually wins(r))");
  }
  return formulas_.make(Kind::CanForce, {coalition, goal}, 0, origin(name));
}

Expr Resolver::member_of_family(const Syntax& syntax, const Meaning& meaning) {
  const Syntax& name = syntax.head();
  if (!meaning.family)
    throw Error(place(name), fmt::format("'{}' changes in play, but a constant is needed here", name.text));
  const bool is_prop = meaning.is == Meaning::Is::Props;
  const Signature& signature = formulas_.signature();
  const Family& family = (is_prop ? signature.props : signature.vars)[*meaning.family];
  if (syntax.form == (is_prop ? Form::Subscript : Form::Call) && !signature.counts_copies) {
    throw Error(place(name), is_prop
                                 ? fmt::format("'{0}' is a proposition, which is written {0}(...)", name.text)
                                 : fmt::format("'{0}' is a variable, which is written {0}[...]", name.text));
  }
  require_arity(name, arguments_of(syntax).size(), family.domains.size(), is_prop ? "argument" : "subscript");
  Exprs subscripts;
  for (const Syntax& part : arguments_of(syntax)) {
    const Domain& domain = family.domains[subscripts.size()];
    Expr subscript = subscripts.emplace_back(domain.of_names() ? member(part) : resolve(part, Sort::Number));
    if (is_prop && subscript->has(uses::prime))
      throw Error(place(part), "a prime can stand only in a comparison");
    if (!in_define_ && subscript->is_constant() && !domain.position_of(subscript->value)) {
      warnings_.push_back(
          {Severity::Warning, place(part),
           fmt::format("the index {} of '{}' is outside {}", signature.value_name(domain, subscript->value),
                       name.text, signature.domain_name(domain)),
           "it is an error if this is ever evaluated"});
    }
  }
  return formulas_.make(is_prop ? Kind::PropAt : Kind::VariableAt, subscripts, *meaning.family, origin(name));
}

Expr Resolver::expand(const Syntax& name, Meaning& define, const Exprs& arguments) {
  require_arity(name, arguments.size(), arguments_of((*define.statement)[0]).size(), "argument");
  if (define.recursive) return recursive_use(name, define, arguments);
  if (const auto found = define.expansions.find(arguments); found != define.expansions.end())
    return found->second;
  const std::size_t written_before = written_;
  Expr body = body_of(define, arguments, place(name));
  if (!define.expansions.empty()) written_ = written_before;
  return checks_sorts_ || !arguments.empty() ? define.expansions[arguments] = body : body;
}

Expr Resolver::body_of(Meaning& define, const Exprs& arguments, const Place& use) {
  const Syntax& statement = *define.statement;
  const Elsewhere elsewhere(*this, define, use, scope_.source);
  for (const Syntax& parameter : arguments_of(statement[0]))
    locals_.emplace_back(parameter.text, arguments[locals_.size()]);
  const bool in_define = std::exchange(in_define_, true);
  Expr body = nullptr;
  try {
    body = resolve(statement[1]);
  } catch (const Error& error) {
    if (in_define || arguments.empty() || !checks_sorts_) throw;
    throw error.with_note(use, fmt::format("in this use of '{}'", statement[0].head().text));
  }
  in_define_ = in_define;
  if (formulas_.size() > limits::formula_nodes / 10) {
    throw Error(use, fmt::format("the defines expand to more than the limit of {} distinct nodes",
                                 limits::formula_nodes / 10));
  }
  return body;
}

void Resolver::check_unused(Meaning& define) {
  const Syntax& head = (*define.statement)[0];
  Exprs arguments;
  for (const Syntax& parameter : arguments_of(head)) {
    arguments.push_back(formulas_.fresh_index(Sort::Number, std::string(parameter.text), place(parameter)));
  }
  // Only a use shows the sorts of the arguments.
  checks_sorts_ = arguments.empty();
  expand(head.head(), define, arguments);
}

void Resolver::undeclared(const Syntax& name) const {
  if (formulas_.signature().find_action(name.text)) {
    throw Error(place(name), fmt::format("'{}' is an action", name.text),
                fmt::format("write does({0}^r...) or legal({0}^r...), with an agent for r", name.text));
  }
  std::vector<std::string> known{"legal", "does",   "sum",        "forall", "exists",
                                 "next",  "always", "eventually", "count",  "last"};
  for (const auto& local : locals_) known.emplace(known.begin(), local.first);
  for (const auto& declared : scope_.names) known.insert(known.begin(), declared.first);
  if (scope_.terms != nullptr)
    known.insert(known.begin(), scope_.terms->fact_names().begin(), scope_.terms->fact_names().end());
  for (const Builtin& builtin : builtins) known.emplace_back(builtin.name);
  std::string hint = did_you_mean(name.text, known);
  if (const std::optional<LogColumns>& log = formulas_.signature().log; log && hint.empty()) {
    std::vector<std::string> columns;
    for (const Family& column : formulas_.signature().vars.all()) columns.push_back(as_name(column.name));
    for (const auto& column : log->unreadable) columns.push_back(as_name(column.first));
    hint = fmt::format("the log has {:.400}", fmt::format("{}", fmt::join(columns, ", ")));
  }
  throw Error(place(name), fmt::format("'{}' is not declared", name.text), hint);
}

}  // namespace gdlz
