#include "lowered.hpp"

namespace gdlz::goals {

Lowered::Lowered(const Goal& of, World& in, bool names_types)
    : goal(of), world(in), conditions(of, in, names_types) {
  if (goal.setup && !names_types) setup = lowered_setup(*goal.setup, false);
  for (const Preference& preference : goal.preferences) preferences.push_back(lowered(preference));
  goal.reckons_with([&](const Form& form) {
    for (std::size_t i = 0; form.counts() && !names_types && i < form.parts.size(); ++i)
      types[&form[i]] = conditions.members_of(form[i]);
    return false;
  });
}

SetupPart Lowered::lowered_setup(const Form& form, bool under_forall) {
  using Is = Form::Is;
  SetupPart part{form.is, form.offset};
  if (form.is == Is::Conserved || form.is == Is::Optional) {
    part.condition = conditions.formula(form[0]);
    part.scope = conditions.scope_of(form.free, {});
    part.locks = form.is == Is::Conserved && !under_forall && !form.free.empty();
  } else if (form.is >= Is::And) {
    part.scope = conditions.scope_of(form.variables, form.free);
    for (const Form& inner : form.parts)
      part.parts.push_back(lowered_setup(inner, under_forall || form.is == Is::Forall));
  } else {
    // A bare condition must hold in every state, and remembers nothing.
    part.is = Is::Conserved;
    part.condition = conditions.formula(form);
  }
  return part;
}

LoweredPreference Lowered::lowered(const Preference& preference) {
  Variables variables;
  std::ranges::copy_if(preference.external, std::back_inserter(variables),
                       [&](std::size_t one) { return std::ranges::count(preference.body.free, one) > 0; });
  const std::size_t outer = variables.size();
  variables.insert(variables.end(), preference.internal.begin(), preference.internal.end());
  Pattern pattern = pattern_of(conditions, preference.body);
  return {conditions.scope_of(variables, {}, conditions.named_in(preference.body)), outer,
          preference.is_universal && !preference.internal.empty(), preference.body.is == Form::Is::AtEnd,
          std::move(pattern)};
}

Objects Lowered::objects_of(const Variables& variables, const Bindings& bindings) const {
  Objects objects;
  for (const std::size_t variable : variables)
    objects.push_back(conditions.object_of(variable, bindings[conditions.index_of(variable)]));
  return objects;
}

Objects Lowered::objects_of(std::size_t preference, const Bindings& bindings) const {
  const Variables& bound = preferences[preference].scope.variables;
  Objects objects = objects_of(bound, bindings);
  for (auto at = objects.begin(); const std::size_t variable : goal.preferences[preference].external)
    at = std::next(std::ranges::count(bound, variable) > 0 ? at : objects.insert(at, nothing));
  return objects;
}

bool Lowered::is_counted(std::size_t preference, std::initializer_list<Way> ways) const {
  return goal.reckons_with([&](const Form& form) {
    return form.counts() && form.reference == preference && std::ranges::count(ways, form.way) > 0;
  });
}

}  // namespace gdlz::goals
