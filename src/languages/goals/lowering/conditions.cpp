#include "conditions.hpp"

#include <fmt/format.h>

#include "../placing.hpp"
#include "gdlz/kernel/base/components.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::goals {
namespace {

using Is = Form::Is;

bool is_one_of(const Objects& objects, Object object) {
  return std::ranges::find(objects, object) != objects.end();
}

}  // namespace

std::optional<Mark> mark_of(Expr node) {
  const bool is_mark = node->is(Kind::Label) && node->symbol >= static_cast<std::uint32_t>(Mark::GameStart);
  return is_mark ? std::optional(static_cast<Mark>(node->symbol)) : std::nullopt;
}

Conditions::Conditions(const Goal& of, World& in, bool names_types)
    : goal(of), world(in), terms(in.formulas()), names_types_(names_types) {
  goal.require_sound();
  for (const Variable& variable : goal.variables)
    placed({goal.place.source, variable.offset}, [&] { declare(variable); });
  find_equated();
}

void Conditions::declare(const Variable& variable) {
  Objects objects;
  for (const std::string& type : variable.types) {
    for (const Object member : world.members(type)) {
      if (variable.types.size() == 1 || !is_one_of(objects, member)) objects.push_back(member);
    }
  }
  Exprs constants;
  for (const Object object : objects) constants.push_back(world.constant(object));
  const bool is_coded = std::ranges::any_of(constants, [&](Expr constant) {
    return constant == nullptr || constants[0] == nullptr || constant->kind != constants[0]->kind;
  });
  if (is_coded)
    std::ranges::transform(objects, constants.begin(), [&](Object object) { return terms.number(object); });
  const Sort sort = !constants.empty() && constants[0]->is(Kind::Number) ? Sort::Number : Sort::Name;
  Expr index =
      terms.formulas.fresh_index(sort, unused_name(terms.formulas.signature(), variable.name.substr(1)),
                                 {goal.place.source, variable.offset});
  variables_.push_back(
      {index, terms.formulas.make(Kind::Members, constants), std::move(objects), is_coded, {}});
}

void Conditions::find_equated() {
  Edges links;
  const auto node_of = [&](const Form& term) {
    if (term.is == Is::Variable) return static_cast<std::uint32_t>(term.variables[0]);
    const auto entry = equated_names_.try_emplace(thing_of(term).operand.objects[0],
                                                  variables_.size() + equated_names_.size());
    return static_cast<std::uint32_t>(entry.first->second);
  };
  const auto link = [&](const Form& form) {
    const bool equates =
        form.is == Is::SameObject || (form.is == Is::Comparison && form.operation == Kind::Equal);
    if (equates && std::ranges::all_of(form.parts, [](const Form& part) { return part.is <= Is::Variable; }))
      links.insert(links.end(), {{node_of(form[0]), node_of(form[1])}, {node_of(form[1]), node_of(form[0])}});
    return false;
  };
  if (goal.setup) goal.setup->has(link);
  for (const Preference& preference : goal.preferences) preference.body.has(link);
  classes_ = components_of(variables_.size() + equated_names_.size(), links);
}

Object Conditions::object_of(std::size_t variable, Expr constant) const {
  const Bound& bound = variables_[variable];
  if (bound.is_coded || constant->is(Kind::Name)) return static_cast<Object>(constant->value.word());
  const std::span<const Expr> constants = bound.domain->operands;
  return bound.objects[static_cast<std::size_t>(std::ranges::find(constants, constant) - constants.begin())];
}

Conditions::Thing Conditions::one(Object object) { return {{world.constant(object), {object}}}; }

Conditions::Thing Conditions::thing_of(std::size_t variable) {
  const Bound& bound = variables_[variable];
  return bound.fixed ? one(*bound.fixed) : Thing{{bound.index, bound.objects}, bound.is_coded};
}

Conditions::Thing Conditions::thing_of(const Form& term) {
  return placed(goal.place_of(term), [&]() -> Thing {
    switch (term.is) {
      case Is::Variable: return thing_of(term.variables[0]);
      case Is::Number: return one(world.intern(term.name));
      case Is::Name: return one(spellings.try_emplace(world.named(term.name), term.name).first->first);
      case Is::Side:
        return {{world.side_of(thing_of(term[0]).operand, thing_of(term[1]).operand,
                               *terms.formulas.origin(term.name, goal.place_of(term))),
                 {}}};
      default: throw Error(fmt::format("'{}' gives a value, but an object is needed here", term.name));
    }
  });
}

Objects Conditions::members_of(const Form& type) {
  return placed(goal.place_of(type), [&] { return world.members(type.name); });
}

// What a comparison names is a value, which a variable may well have.
Objects Conditions::named_in(const Form& form) {
  Objects all;
  form.has([&](const Form& part) {
    for (const Form& argument : part.parts) {
      if (part.is != Is::Comparison && argument.is == Is::Name &&
          !(part.is == Is::SameType && is_type(argument)))
        all.push_back(thing_of(argument).operand.objects[0]);
    }
    return false;
  });
  return all;
}

Expr Conditions::is(const Thing& thing, Object object) {
  const auto& [term, objects] = thing.operand;
  const bool may_be = is_one_of(objects, object);
  if (term == nullptr || !term->is(Kind::Index) || !may_be) return terms.truth(may_be);
  return terms.compared(Kind::Equal, term, thing.is_coded ? terms.number(object) : world.constant(object));
}

Expr Conditions::is_among(const Thing& thing, const Objects& objects) {
  Exprs cases;
  for (const Object object : objects) {
    if (is_one_of(thing.operand.objects, object)) cases.push_back(is(thing, object));
  }
  return !cases.empty() && cases.size() == thing.operand.objects.size() ? terms.truth(true)
                                                                        : terms.any(cases);
}

Expr Conditions::are_same(const Thing& a, const Thing& b) {
  Expr left = a.operand.term;
  Expr right = b.operand.term;
  if (left != nullptr && right != nullptr && left->is(Kind::Reading) && right->is(Kind::Reading))
    throw Error("two sides cannot be compared");
  const auto is_plain = [](Expr term) { return term != nullptr && !term->is(Kind::Reading); };
  if (is_plain(left) && is_plain(right) && a.is_coded == b.is_coded &&
      (left->sort == Sort::Number) == (right->sort == Sort::Number))
    return terms.compared(Kind::Equal, left, right);
  Exprs cases;
  for (const Object object : a.operand.objects) cases.push_back(terms.all({is(a, object), is(b, object)}));
  return terms.any(cases);
}

Scope Conditions::scope_of(const Variables& variables, const Variables& outer, const Objects& named) {
  Scope scope{variables, {}};
  Exprs differences;
  const auto keep_apart = [&](const Thing& a, const Thing& b) {
    if (std::ranges::find_first_of(a.operand.objects, b.operand.objects) == a.operand.objects.end()) return;
    Expr same = are_same(a, b);
    Expr apart =
        same->is(Kind::Equal) ? terms.compared(Kind::NotEqual, (*same)[0], (*same)[1]) : terms.negation(same);
    if (std::ranges::count(differences, apart) == 0) differences.push_back(apart);
  };
  Variables earlier = outer;
  for (const std::size_t variable : variables) {
    scope.binders.push_back({variables_[variable].index, variables_[variable].domain});
    for (const std::size_t other : earlier) {
      if (!are_equated(variable, other)) keep_apart(thing_of(variable), thing_of(other));
    }
    for (const Object object : named) {
      const auto equated = equated_names_.find(object);
      if (equated == equated_names_.end() || !are_equated(variable, equated->second))
        keep_apart(thing_of(variable), one(object));
    }
    earlier.push_back(variable);
  }
  const auto is_empty = [&](std::size_t variable) { return variables_[variable].objects.empty(); };
  scope.allowed =
      std::ranges::any_of(variables, is_empty) && !names_types_ ? terms.truth(false) : terms.all(differences);
  return scope;
}

Expr Conditions::quantified(Kind kind, const Scope& scope, Expr body) {
  if (!names_types_) return terms.quantified(kind, scope.binders, scope.allowed, body);
  body = terms.quantified(kind, {}, scope.allowed, body);
  for (auto variable = scope.variables.rbegin(); variable != scope.variables.rend(); ++variable) {
    Exprs cases;
    for (const std::string& type : goal.variables[*variable].types) {
      Expr domain = terms.formulas.make(Kind::Label, {}, 0, terms.formulas.origin(as_name(type)));
      cases.push_back(terms.formulas.make(kind, {index_of(*variable), domain, body}));
    }
    body = kind == Kind::Forall ? terms.all(cases) : terms.any(cases);
  }
  return body;
}

Expr Conditions::by_cases(const Thing& thing, bool gives_term,
                          const std::function<Expr(const Thing&)>& of_one) {
  const Objects& objects = thing.operand.objects;
  if (objects.size() == 1) return of_one(one(objects[0]));
  Exprs cases;
  Expr term = terms.number(0);
  for (auto object = objects.rbegin(); gives_term && object != objects.rend(); ++object)
    term = object == objects.rbegin() ? of_one(one(*object))
                                      : terms.when(is(thing, *object), of_one(one(*object)), term);
  for (auto object = objects.begin(); !gives_term && object != objects.end(); ++object)
    cases.push_back(terms.all({is(thing, *object), of_one(one(*object))}));
  Expr result = gives_term ? term : terms.any(cases);
  if (result->size > limits::formula_nodes || result->depth > limits::formula_depth)
    throw Error("with a case for each of its objects, this is past the limit of a formula's size");
  return result;
}

Expr Conditions::applied(const Form& form, const Origin& name, Things arguments) {
  auto open = std::ranges::find(arguments, true, &Thing::is_coded);
  if (open == arguments.end()) {
    std::vector<Operand> operands;
    std::ranges::transform(arguments, std::back_inserter(operands), &Thing::operand);
    if (Expr whole = world.apply(name, operands, form.is == Is::Function)) return whole;
    open =
        std::ranges::find_if(arguments, [](const Thing& thing) { return thing.operand.objects.size() != 1; });
  }
  return by_cases(Thing(*open), form.is == Is::Function, [&](const Thing& object) {
    *open = object;
    return applied(form, name, arguments);
  });
}

Expr Conditions::application(const Form& form) {
  return placed(goal.place_of(form), [&] {
    world.check(form.name, form.parts.size(), form.is == Is::Function);
    Things arguments;
    for (const Form& part : form.parts) arguments.push_back(thing_of(part));
    return applied(form,
                   *terms.formulas.origin(names_types_ ? as_name(form.name) : form.name, goal.place_of(form)),
                   arguments);
  });
}

Expr Conditions::mark(Mark which, const Exprs& operands) {
  // Marks of one kind are one node, so they have no origin of their own.
  static const std::map<Mark, Origin> origins{{Mark::GameStart, {"game_start"}},
                                              {Mark::GameOver, {"game_over"}},
                                              {Mark::SetupObject, {"is_setup_object"}}};
  return terms.formulas.make(Kind::Label, operands, static_cast<std::size_t>(which), &origins.at(which));
}

Expr Conditions::formula(const Form& condition) {
  return placed(goal.place_of(condition), [&] { return lowered(condition); });
}

Expr Conditions::lowered(const Form& condition) {
  switch (condition.is) {
    case Is::Not: return terms.negation(formula(condition[0]));
    case Is::And:
    case Is::Or: {
      Exprs parts;
      for (const Form& part : condition.parts) parts.push_back(formula(part));
      return condition.is == Is::And ? terms.all(parts) : terms.any(parts);
    }
    case Is::Exists:
    case Is::Forall:
      return quantified(condition.is == Is::Exists ? Kind::Exists : Kind::Forall,
                        scope_of(condition.variables, condition.free), formula(condition[0]));
    case Is::GameStart: return mark(Mark::GameStart);
    case Is::GameOver: return mark(Mark::GameOver);
    case Is::SetupObject: {
      const Thing thing = thing_of(condition[0]);
      Expr term = thing.operand.term;
      if (term != nullptr && (thing.is_coded || term->sort != Sort::Number))
        return mark(Mark::SetupObject, {term});
      return by_cases(thing, false, [&](const Thing& object) {
        return mark(Mark::SetupObject, {terms.number(object.operand.objects[0])});
      });
    }
    case Is::SameObject: return are_same(thing_of(condition[0]), thing_of(condition[1]));
    case Is::SameType: return have_same_type(condition[0], condition[1]);
    case Is::Comparison: return comparison(condition);
    default: return application(condition);
  }
}

}  // namespace gdlz::goals
