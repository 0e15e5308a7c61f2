#include "bodies.hpp"

#include <fmt/format.h>

#include "../rules/builtins.hpp"

namespace gdlz::kif {
namespace {

// Epilog has these too. Reading them as facts that never hold would change the game.
bool is_unsupported(const std::string& name) {
  static const std::set<std::string_view> all{
      "bitand",     "bitior",    "bitlsh",     "bitnot",       "choose",       "delistify",
      "exp",        "hastype",   "listify",    "log",          "map",          "matches",
      "mean",       "median",    "midrange",   "newsymbolize", "random",       "range",
      "readstring", "revappend", "sort",       "stddev",       "stringappend", "stringify",
      "stringjoin", "stringmin", "submatches", "symbolize",    "timestamp",    "variance"};
  return all.contains(name);
}

std::optional<Form::Is> aggregate_kind(const Form& form, std::size_t arity) {
  if (form.has_outline("countofall", arity)) return Form::Is::Count;
  return form.has_outline("setofall", arity) ? std::optional(Form::Is::List) : std::nullopt;
}

}  // namespace

Bodies::Bodies(SourcePtr source, const Forms& written) : source_(std::move(source)), names_(written) {}

void Bodies::bind(const Form& form, Bound& bound) {
  for (const Form& variable : form.variables()) bound.insert(variable.name);
}

std::optional<Form> Bodies::first_unbound(std::span<const Form> forms, const Bound& bound) {
  for (const Form& form : forms) {
    for (const Form& variable : form.variables()) {
      if (!bound.contains(variable.name)) return variable;
    }
  }
  return {};
}

Forms Bodies::shared_variables(const Form& part, const Bound& bound) const {
  Forms shared = part.variables();
  std::erase_if(shared, [&](const Form& variable) { return !bound.contains(variable.name); });
  return shared;
}

void Bodies::warn(const Form& form, const std::string& message, const std::string& hint) {
  constexpr std::size_t most = 20;
  const auto is_here = [&](const Diagnostic& known) { return known.place.offset == form.offset; };
  if (warnings.size() < most && std::ranges::none_of(warnings, is_here))
    warnings.push_back({Severity::Warning, place(form), message, hint});
}

Form Bodies::never(const Form& variable) {
  warn(variable, fmt::format("nothing has bound {} yet, so this never holds", variable.name),
       "literals are read from left to right");
  return {"or", {}, variable.offset};
}

Forms Bodies::lowered(std::span<const Form> literals, Bound& bound) {
  Forms all;
  for (const Form& literal : literals) {
    Form own = lowered(literal, bound);
    own.has_name("and") ? void(std::ranges::move(own.parts, std::back_inserter(all)))
                        : all.push_back(std::move(own));
  }
  return all;
}

Form Bodies::lowered(const Form& literal, Bound& bound) {
  if (literal.has_name("and") || literal.has_name("or")) return connective(literal, bound);
  if (literal.has_outline("not", 1)) return negation(literal[0], bound);
  if (literal.has_name("==>")) throw Error(place(literal), "'==>' belongs to the effects of an operation");
  if (literal.has_outline("distinct", 2)) return comparison(literal, bound);
  if (!literal.is_variable() && is_built_in(literal)) {
    if (std::optional<Form> own = built_in(literal, bound)) return std::move(*own);
  }
  Form own = call(literal, bound);
  bind(literal, bound);
  return own;
}

Form Bodies::connective(const Form& literal, Bound& bound) {
  if (literal.has_name("and")) return {"and", lowered(literal.parts, bound), literal.offset};
  Form either{"or", {}, literal.offset};
  for (const Bound before = bound; const Form& branch : literal.parts) {
    Bound own = before;
    either.parts.push_back(lowered(branch, own));
    bound.merge(own);
  }
  return either;
}

Form Bodies::negation(const Form& literal, const Bound& bound) {
  Bound inner = bound;
  Form own = lowered(literal, inner);
  if (!first_unbound({&own, 1}, bound)) return negation_of(std::move(own));
  Form some{names_.take("some_" + (literal.has_name("and") ? "such" : literal.name)),
            Bodies::shared_variables(own, bound), literal.offset};
  sentences.push_back(rule_of(some, own.has_name("and") ? std::move(own.parts) : Forms{std::move(own)}));
  return negation_of(std::move(some));
}

// `distinct`, `mutex` or `same`.
Form Bodies::comparison(const Form& literal, Bound& bound) {
  const std::optional<Form> unbound = first_unbound(literal.parts, bound);
  if (literal.has_name("same")) {
    if (!unbound) return negation_of({"distinct", literal.parts, literal.offset});
    const std::size_t known = first_unbound({&literal[0], 1}, bound) ? 1 : 0;
    bind(literal, bound);
    return {"same", {literal[known], literal[1 - known]}, literal.offset, Form::Is::Builtin};
  }
  if (unbound) return never(*unbound);
  Form all{"and", {}, literal.offset};
  for (std::size_t i = 0; i < literal.parts.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      all.parts.push_back({"distinct", {literal[j], literal[i]}, literal.offset});
  }
  return all.parts.size() == 1 ? all[0] : all;
}

std::optional<Form> Bodies::built_in(const Form& literal, Bound& bound) {
  if (literal.has_outline("true", 0)) return Form{"and", {}, literal.offset};
  if (literal.has_outline("false", 0)) return Form{"or", {}, literal.offset};
  if (literal.has_outline("same", 2) || literal.has_name("mutex")) return comparison(literal, bound);
  if (literal.has_outline("exists", 2)) return negation(negation_of(literal[1]), bound);
  if (literal.has_outline("member", 2)) return calculation("member", {literal[1]}, literal[0], bound);
  if (const auto kind = aggregate_kind(literal, 3)) return aggregate(literal, *kind, literal[2], bound);
  if (literal.has_outline("evaluate", 2)) {
    Form steps{"and", {}, literal.offset};
    Form value = value_of(literal[0], bound, steps.parts);
    steps.parts.push_back(calculation("same", {std::move(value)}, literal[1], bound));
    return steps;
  }
  const Builtin* builtin = find_builtin(literal.name);
  if (builtin == nullptr && is_unsupported(literal.name) && literal.parts.size() > 1)
    throw Error(place(literal), fmt::format("Epilog's built-in '{}' is not supported", literal.name));
  if (builtin == nullptr || literal.parts.empty()) return {};
  const Forms inputs(literal.parts.begin(), literal.parts.end() - (builtin->is_test ? 0 : 1));
  if (!builtin->takes(inputs.size())) return {};
  return calculation(literal.name, inputs,
                     builtin->is_test ? std::nullopt : std::optional(literal.parts.back()), bound);
}

Form Bodies::calculation(const std::string& name, Forms inputs, const std::optional<Form>& result,
                         Bound& bound) {
  const std::optional<Form> unbound = first_unbound(inputs, bound);
  const std::size_t offset = inputs[0].offset;
  if (result) bind(inputs.emplace_back(*result), bound);
  return unbound ? never(*unbound) : Form{name, std::move(inputs), offset, Form::Is::Builtin};
}

Form Bodies::aggregate(const Form& written, Form::Is kind, const Form& result, Bound& bound) {
  const Forms shared = shared_variables({"", {written[0], written[1]}}, bound);
  const auto atom = [&](const std::string& name, const Form& last, Form::Is is = Form::Is::Name) {
    Form made{name, shared, written.offset, is};
    made.parts.push_back(last);
    return made;
  };
  const std::string members = names_.take("gathered");
  const std::string total = names_.take(written.name + "_");
  const Form value = names_.variable("Value", written.offset);
  Bound inner = bound;
  Forms conditions = lowered({&written[1], 1}, inner);
  sentences.push_back(rule_of(atom(members, written[0]), std::move(conditions)));
  sentences.push_back(rule_of(atom(total, value), {atom(members, value, kind)}));
  bind(result, bound);
  return atom(total, result);
}

// if(c1, v1, c2, v2, ..., otherwise)
Form Bodies::conditional(std::span<const Form> cases, const Form& result, const Bound& bound) {
  if (cases.empty()) return {"or", {}, result.offset};
  Bound own = bound;
  Form taken{"and", lowered(cases.first(cases.size() > 1 ? 1 : 0), own), result.offset};
  Form value = value_of(cases[cases.size() > 1 ? 1 : 0], own, taken.parts);
  taken.parts.push_back(calculation("same", {std::move(value)}, result, own));
  if (cases.size() == 1) return taken;
  Form passed{
      "and", {negation(cases[0], bound), conditional(cases.subspan(2), result, bound)}, result.offset};
  return {"or", {std::move(taken), std::move(passed)}, result.offset};
}

Form Bodies::value_of(const Form& expression, Bound& bound, Forms& steps) {
  if (expression.parts.empty()) return expression;
  Form result = names_.variable("Value", expression.offset);
  const bool is_size = expression.has_outline("length", 1) && expression[0].has_outline("setofall", 2);
  if (const auto kind = is_size ? Form::Is::Count : aggregate_kind(expression, 2)) {
    steps.push_back(aggregate(is_size ? expression[0] : expression, *kind, result, bound));
    return result;
  }
  if (expression.has_name("if")) {
    steps.push_back(conditional(expression.parts, result, bound));
    bind(result, bound);
    return result;
  }
  if (is_unsupported(expression.name))
    throw Error(place(expression), fmt::format("Epilog's built-in '{}' is not supported", expression.name));
  Form applied{expression.name, {}, expression.offset};
  for (const Form& part : expression.parts) applied.parts.push_back(value_of(part, bound, steps));
  const Builtin* builtin = find_builtin(expression.name);
  if (builtin != nullptr && !builtin->is_test && builtin->takes(applied.parts.size())) {
    steps.push_back(calculation(applied.name, applied.parts, result, bound));
  } else if (std::optional<Form> defined = defined_value(applied, result)) {
    steps.push_back(std::move(*defined));
    bind(result, bound);
  } else {
    return applied;
  }
  return result;
}

}  // namespace gdlz::kif
