// The conditions that compare values, objects and types.
#include "../placing.hpp"
#include "conditions.hpp"

namespace gdlz::goals {

// Beside `same_type`, an object's own name stands for the object, whose type is then compared.
bool Conditions::is_type(const Form& form) {
  if (form.is != Form::Is::Name) return false;
  const Objects members = members_of(form);
  return members.size() != 1 || world.name_of(members[0]) != form.name ||
         world.type_of(members[0]) == form.name;
}

Expr Conditions::has_type(const Thing& thing, const Form& type) {
  const Objects members = members_of(type);
  if (!names_types_) return is_among(thing, members);
  Formulas& formulas = terms.formulas;
  Expr member = formulas.fresh_index(Sort::Name, "member", {});
  return formulas.make(Kind::Exists,
                       {member, formulas.make(Kind::Label, {}, 0, formulas.origin(as_name(type.name))),
                        formulas.make(Kind::Equal, {member, thing.operand.term})});
}

Expr Conditions::have_same_type(const Form& a, const Form& b) {
  if (is_type(a) && is_type(b)) {
    const Objects members = members_of(a);
    return terms.truth(std::ranges::find_first_of(members, members_of(b)) != members.end());
  }
  if (is_type(a) || is_type(b)) return is_type(a) ? has_type(thing_of(b), a) : has_type(thing_of(a), b);
  const std::array things{thing_of(a), thing_of(b)};
  if (names_types_)
    return terms.formulas.make(Kind::Label, {things[0].operand.term, things[1].operand.term}, 0,
                               terms.formulas.origin("same_type"));
  std::map<std::string, std::array<Objects, 2>> by_type;
  for (const std::size_t side : {0U, 1U}) {
    for (const Object object : things.at(side).operand.objects)
      by_type[world.type_of(object)].at(side).push_back(object);
  }
  by_type.erase("");
  Exprs cases;
  for (const auto& [type, members] : by_type)
    cases.push_back(terms.all({is_among(things[0], members[0]), is_among(things[1], members[1])}));
  return terms.any(cases);
}

Expr Conditions::comparison(const Form& form) {
  using Is = Form::Is;
  for (const std::size_t side : {0U, 1U}) {
    const Form& other = form[1 - side];
    if (form[side].is != Is::TypeOf) continue;
    if (form.operation != Kind::Equal) throw Error("only numbers are ordered");
    if (other.is == Is::TypeOf) return have_same_type(form[0][0], form[1][0]);
    if (other.is == Is::Name) return has_type(thing_of(form[side][0]), other);
    throw Error("a type is compared with the name of a type, or with another object's type");
  }
  const auto is_object = [](const Form& term) { return term.is <= Is::Variable || term.is == Is::Side; };
  if (form.operation == Kind::Equal && std::ranges::all_of(form.parts, is_object))
    return are_same(thing_of(form[0]), thing_of(form[1]));
  return with_quantity(form[0], [&](const Quantity& left) {
    return with_quantity(form[1], [&](const Quantity& right) { return ordered(form, left, right); });
  });
}

// A variable may range over numbers, or over objects of which some are named by one.
Expr Conditions::with_quantity(const Form& term, const std::function<Expr(const Quantity&)>& use) {
  if (term.is == Form::Is::Number)
    return use({terms.number(term.number.numerator()), term.number.denominator()});
  if (term.is == Form::Is::Function) return use({application(term)});
  const Thing thing = thing_of(term);
  if (term.is == Form::Is::Side) throw Error("a side has no value");
  Expr own = thing.operand.term;
  if (names_types_ || (own != nullptr && own->sort == Sort::Number && !thing.is_coded)) return use({own});
  const auto number_of = [&](Object object) { return Integer::parse(world.name_of(object)); };
  if (std::ranges::none_of(thing.operand.objects,
                           [&](Object object) { return number_of(object).has_value(); }))
    return thing.operand.objects.empty() ? terms.truth(false) : use({own, 1, true});
  return by_cases(thing, false, [&](const Thing& object) {
    const std::optional<Integer> number = number_of(object.operand.objects[0]);
    return use(number ? Quantity{terms.number(*number)} : Quantity{object.operand.term, 1, true});
  });
}

// The kernel has integers only, so a fraction's denominator goes to the other side.
Expr Conditions::ordered(const Form& form, const Quantity& left, const Quantity& right) {
  if (left.is_object || right.is_object) {
    if (form.operation != Kind::Equal) throw Error("only numbers are ordered");
    if (!world.has_symbolic_values() || !(left.is_object ? right : left).term->is(Kind::Reading))
      return terms.truth(false);
  }
  Expr a = terms.product(terms.number(right.denominator), left.term);
  Expr b = terms.product(terms.number(left.denominator), right.term);
  if (a->is_constant() && b->is_constant()) return terms.compared(form.operation, a, b);
  return terms.formulas.make(form.operation, {a, b}, 0, terms.formulas.origin({}, goal.place_of(form)));
}

Expr Conditions::measured(const Form& term) {
  return placed(goal.place_of(term), [&] {
    if (term.is == Form::Is::Function) return application(term);
    if (term.is == Form::Is::Number && !term.number.is_whole())
      throw Error("a function is measured here, or a whole number");
    const Thing thing = thing_of(term);
    if (names_types_) return thing.operand.term;
    return by_cases(thing, true, [&](const Thing& object) {
      if (const auto number = Integer::parse(world.name_of(object.operand.objects[0])))
        return terms.number(*number);
      throw Error("this is measured, but its value is no number");
    });
  });
}

}  // namespace gdlz::goals
