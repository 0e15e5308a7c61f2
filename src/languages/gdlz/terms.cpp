// The resolver's part for games whose facts and actions are terms: cell(1, 1, x) is (cell 1 1 x).
#include <fmt/format.h>

#include "gdlz/kernel/base/integer_set.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "resolver.hpp"

namespace gdlz {

bool Resolver::is_fact(const Syntax& syntax) const {
  if (scope_.terms == nullptr || syntax.form == Form::Subscript) return false;
  const std::string_view name = syntax.head().text;
  const bool is_taken = scope_.names.contains(name) || is_local(name);
  return !is_builtin(name) && !(syntax.form == Form::Name && is_taken) &&
         scope_.terms->fact_names().contains(lower_case(name));
}

// Where variables count atoms, a constant may be spelt as a number, or as an atom is.
Expr Resolver::member(const Syntax& syntax) {
  const std::vector<std::string>& names = formulas_.signature().names;
  if (formulas_.signature().counts_copies && syntax.parts.empty() && !is_local(syntax.text)) {
    if (const auto found = std::ranges::find(names, syntax.text); found != names.end())
      return formulas_.name(static_cast<std::size_t>(found - names.begin()));
  }
  return resolve(syntax, Sort::Name);
}

// As in BTL, `a * a * b^3` says that there are two copies of a and three of b.
Expr Resolver::resources(const Syntax& product) {
  std::vector<std::pair<Expr, Integer>> needs;
  for (std::vector open{&product}; !open.empty();) {
    const Syntax& factor = *open.back();
    open.pop_back();
    if (factor.form == Form::Operator && factor.kind == Kind::Multiply) {
      open.insert(open.end(), {&factor[1], &factor[0]});
      continue;
    }
    const bool is_power = factor.form == Form::Operator && factor.kind == Kind::Power;
    Expr atom = Simplifier(formulas_).simplify(resolve(is_power ? factor[0] : factor, Sort::Number));
    if (atom == formulas_.number(1)) continue;
    if (!atom->is(Kind::Variable)) throw Error(place(factor), "an atom of the world is needed here");
    auto known = std::ranges::find(needs, atom, &std::pair<Expr, Integer>::first);
    if (known == needs.end()) known = needs.emplace(known, atom, 0);
    known->second += is_power ? constant(factor[1], Sort::Number)->value : 1;
  }
  Exprs all;
  for (const auto& [atom, copies] : needs)
    all.push_back(formulas_.make(Kind::GreaterEqual, {atom, formulas_.number(copies)}));
  return formulas_.chain(Kind::And, all);
}

Expr Resolver::fact(const Syntax& syntax) {
  const std::optional<std::size_t> slot = scope_.terms->find_fact(
      term_text(syntax.head().text, syntax.from(syntax.form == Form::Call ? 1 : 0)), place(syntax));
  return slot ? formulas_.make(Kind::Prop, {}, *slot) : formulas_.truth(false);
}

Expr Resolver::term_action(Kind kind, const Syntax& syntax) {
  Expr agent = resolve(syntax[1], Sort::Agent);
  if (scope_.terms == nullptr) {
    const Signature& signature = formulas_.signature();
    std::vector<std::string> names;
    for (const Syntax& part : syntax.from(2)) {
      Expr name = member(part);
      if (!name->is_constant()) throw Error(place(part), "a constant is needed here");
      names.push_back(signature.names[name->value.to_size()]);
    }
    const std::string text = ActionSymbol{std::string(syntax[0].text), names}.str();
    if (const auto symbol = signature.find_action(text)) return formulas_.make(kind, {agent}, *symbol);
    throw Error(place(syntax), "there is no action " + text, did_you_mean(text, signature.action_names()));
  }
  const std::optional<std::size_t> symbol =
      scope_.terms->find_action(term_text(syntax[0].text, syntax.from(2)), place(syntax));
  return symbol ? formulas_.make(kind, {agent}, *symbol) : formulas_.truth(false);
}

std::string Resolver::term_text(std::string_view name, std::span<const Syntax> arguments) {
  std::string text(name);
  for (const Syntax& argument : arguments) {
    if (argument.form == Form::Call) {
      text += " " + term_text(argument[0].text, argument.from(1));
    } else if (argument.form == Form::Name && !is_local(argument.text)) {
      text += " " + std::string(argument.text);
    } else {
      Expr value = constant(argument);
      if (!value->is_constant()) throw Error(place(argument), "a name or a number is needed here");
      text += " " + (value->is(Kind::Name) ? formulas_.signature().names[value->value.to_size()]
                                           : value->value.str());
    }
  }
  return arguments.empty() ? text : "(" + text + ")";
}

// A term is looked up as a whole, so each index takes its values one by one.
Expr Resolver::unrolled(const Syntax& quantifier, std::size_t binder, std::size_t name) {
  const Syntax& part = quantifier[binder];
  if (part.form != Form::Binder) return body_of_binders(quantifier);
  if (name + 1 == part.parts.size()) return unrolled(quantifier, binder + 1, 0);
  Expr domain = Simplifier(formulas_).simplify(domain_of(part.parts.back()));
  if (domain->is(Kind::AllIntegers) || !std::ranges::all_of(domain->operands, &Node::is_constant))
    throw Error(place(part.parts.back()), "a constant range or set is needed here");
  const Integer count = domain->is(Kind::Between) ? Interval{(*domain)[0]->value, (*domain)[1]->value}.size()
                                                  : domain->operands.size();
  if (count + written_ + unrolled_ > limits::tried_values)
    throw Error(place(part), fmt::format("this is past the limit of {} cases", limits::tried_values));
  unrolled_ += count.to_size();
  Exprs cases;
  for (std::size_t i = 0; i < count.to_size(); ++i) {
    const bool is_repeat = domain->is(Kind::Members) && domain->symbol != as_list &&
                           std::ranges::count(domain->operands.first(i), (*domain)[i]) > 0;
    if (is_repeat && quantifier.form == Form::Fold) continue;
    locals_.emplace_back(part[name].text, domain->is(Kind::Between)
                                              ? formulas_.number((*domain)[0]->value + i)
                                              : (*domain)[i]);
    cases.push_back(unrolled(quantifier, binder, name + 1));
    locals_.pop_back();
  }
  if (quantifier.form == Form::Fold) {
    const Kind operation = fold_operation(quantifier[0].text);
    if (cases.size() > 1) return formulas_.make(operation, cases);
    if (cases.empty() && (operation == Kind::Min || operation == Kind::Max))
      throw Error(place(part), "there is no least or greatest of no values");
    return cases.empty() ? formulas_.number(0) : cases[0];
  }
  return formulas_.chain(quantifier.kind == Kind::Forall ? Kind::And : Kind::Or, cases);
}

}  // namespace gdlz
