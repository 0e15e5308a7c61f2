#include <fmt/format.h>

#include "conditions.hpp"
#include "vocabulary.hpp"

namespace gdlz::goals {
namespace {

using Is = Form::Is;

template <class Work>
auto placed(const Place& place, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(place, error.diagnostics()[0].message, error.diagnostics()[0].hint);
  }
}

}  // namespace

Meanings::Meanings(const Goal& of, World& in) : goal(of), world(in) {
  goal.require_sound();
  for (const Variable& variable : goal.variables) {
    Objects& domain = domains.emplace_back();
    for (const std::string& type : variable.types) {
      for (const Object member :
           placed({goal.place.source, variable.offset}, [&] { return world.members(type); })) {
        if (variable.types.size() == 1 || std::ranges::count(domain, member) == 0) domain.push_back(member);
      }
    }
  }
  if (goal.setup) resolve(*goal.setup, nullptr);
  for (const Preference& preference : goal.preferences) resolve(preference.body, nullptr);
  if (goal.terminal) resolve(*goal.terminal, nullptr);
  resolve(goal.score, nullptr);
}

void Meanings::resolve(const Form& form, const Form* parent) {
  const bool is_argument = parent != nullptr && (parent->is == Is::Predicate || parent->is == Is::Function);
  placed(goal.place_of(form), [&] {
    const auto standard = standard_names().find(form.name);
    if ((form.is == Is::Predicate || form.is == Is::Function) &&
        (standard == standard_names().end() || !standard->second.is_everywhere)) {
      world.check(form.name, form.parts.size(), form.is == Is::Function);
    }
    if (form.is == Is::Function && is_argument && form.name != "side")
      throw Error(fmt::format("'{}' gives a value, but an object is needed here", form.name));
    if (form.is == Is::Number && is_argument) objects[&form] = world.intern(form.name);
    if (form.is != Is::Name || parent == nullptr) return;
    const bool beside_a_type = parent->is == Is::Comparison && parent->has([](const Form& part) {
      return part.is == Is::Function && part.name == "type";
    });
    if (parent->is == Is::Count || parent->name == "same_type" || beside_a_type) {
      const Objects& members = types[&form] = world.members(form.name);
      // An object's own name stands for the object, whose type is then compared.
      if (parent->name == "same_type" && members.size() == 1 && world.name_of(members[0]) == form.name &&
          world.type_of(members[0]) != form.name) {
        objects[&form] = members[0];
        types.erase(&form);
      }
    } else {
      objects[&form] = world.named(form.name);
    }
  });
  for (const Form& part : form.parts) resolve(part, &form);
}

Objects Meanings::named_in(const Form& form) const {
  Objects all;
  form.has([&](const Form& part) {
    // What a comparison names is a value, which a variable may well have.
    for (const Form& argument : part.parts) {
      if (part.is != Is::Comparison && argument.is == Is::Name && objects.contains(&argument))
        all.push_back(objects.at(&argument));
    }
    return false;
  });
  return all;
}

}  // namespace gdlz::goals
