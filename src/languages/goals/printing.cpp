// Preferences in GDLZ's syntax.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/languages/goals/scoring.hpp"
#include "lowering.hpp"

namespace gdlz::goals {
namespace {

using Is = Form::Is;

class Printing {
 public:
  Printing(const Goal& goal, const std::function<World&()>& world) : goal_(goal), world_(world) {}

  std::string preference(const Preference& preference) {
    const auto label = [&](const std::string& text) {
      return formulas_.make(Kind::Label, {}, 0, formulas_.origin(text));
    };
    const auto atom = [&](const Letter& letter) {
      bound_ = letter.bound;
      if (letter.is == Letter::Is::Measure) return formulas_.truth(true);
      return label(letter.is == Letter::Is::Condition ? text(*letter.form)
                                                      : edge(letter.is == Letter::Is::End));
    };
    Expr formula = lower_body(goal_, preference.body, formulas_, atom,
                              [this](std::size_t one) { return domain_of(one); });
    // Under `forall`, each binding has a match of its own, which may start later.
    if (preference.is_universal && preference.body.name == "then")
      formula = formulas_.make(Kind::Eventually, {formula});
    const std::string body = print(formulas_.signature(), formula);
    note_named_objects(preference);
    Variables outer;
    std::ranges::copy_if(preference.external, std::back_inserter(outer),
                         [&](std::size_t one) { return std::ranges::count(preference.body.free, one) > 0; });
    return quantified(false, outer, {},
                      quantified(preference.is_universal, preference.internal, outer, body));
  }

 private:
  static std::string edge(bool is_end) { return is_end ? "(next false)" : "initial"; }

  std::string variable(std::size_t number) const {
    const auto found = std::ranges::find(bound_, number, &std::pair<std::size_t, Object>::first);
    return as_name(found != bound_.end() ? world_().name_of(found->second)
                                         : goal_.variables[number].name.substr(1));
  }

  static std::set<std::string> names_in(const Form& body) {
    std::set<std::string> names;
    body.has([&](const Form& part) {
      for (const Form& argument : part.parts) {
        if (argument.is == Is::Name && part.is != Is::Comparison && part.name != "same_type")
          names.insert(argument.name);
      }
      return false;
    });
    return names;
  }

  Objects domain_of(std::size_t variable) const {
    Objects all;
    for (const std::string& type : goal_.variables[variable].types)
      std::ranges::copy(world_().members(type), std::back_inserter(all));
    return all;
  }

  // A preference's variables never stand for an object that it names. Only a world knows the object's types.
  void note_named_objects(const Preference& preference) try {
    Variables variables = preference.external;
    variables.insert(variables.end(), preference.internal.begin(), preference.internal.end());
    for (const std::string& name : names_in(preference.body)) {
      for (const std::size_t one : variables) {
        if (std::ranges::count(domain_of(one), world_().named(name)) > 0) excluded_[one].insert(name);
      }
    }
  } catch (const Error&) {
    excluded_.clear();
  }

  // Variables denote different objects, which needs saying where they have a type in common.
  std::string quantified(bool is_universal, const Variables& variables, Variables earlier,
                         const std::string& body) const {
    if (variables.empty()) return body;
    const Variable& first = goal_.variables[variables[0]];
    std::vector<std::string> differences;
    for (const std::size_t other : earlier) {
      if (std::ranges::find_first_of(first.types, goal_.variables[other].types) != first.types.end())
        differences.push_back(variable(variables[0]) + " != " + variable(other));
    }
    if (const auto named = excluded_.find(variables[0]); named != excluded_.end()) {
      for (const std::string& name : named->second)
        differences.push_back(variable(variables[0]) + " != " + as_name(name));
    }
    earlier.push_back(variables[0]);
    std::string inner = quantified(is_universal, {variables.begin() + 1, variables.end()}, earlier, body);
    if (!differences.empty())
      inner = fmt::format("{} {} ({})", fmt::join(differences, " & "), is_universal ? "->" : "&", inner);
    std::vector<std::string> cases;
    for (const std::string& type : first.types)
      cases.push_back(fmt::format("{} {} in {}: {}", is_universal ? "forall" : "exists",
                                  variable(variables[0]), as_name(type), inner));
    constexpr std::size_t longest = 10'000'000;
    if (inner.size() * cases.size() > longest)
      throw Error(
          goal_.place,
          fmt::format("with each 'either' written out, this is past the limit of {} characters", longest));
    return cases.size() == 1 ? cases[0]
                             : fmt::format("({})", fmt::join(cases, is_universal ? ") & (" : ") | ("));
  }

  std::string text(const Form& form) const {
    std::vector<std::string> parts;
    for (const Form& part : form.parts) parts.push_back(text(part));
    switch (form.is) {
      case Is::Name: return as_name(form.name);
      case Is::Number: return (form.number * form.number.denominator()).str();
      case Is::Variable: return variable(form.variables[0]);
      case Is::Not: return "!" + parts[0];
      case Is::And: return parts.empty() ? "true" : fmt::format("({})", fmt::join(parts, " & "));
      case Is::Or: return parts.empty() ? "false" : fmt::format("({})", fmt::join(parts, " | "));
      case Is::Exists:
      case Is::Forall:
        return "(" + quantified(form.is == Is::Forall, form.variables, form.free, parts[0]) + ")";
      case Is::Comparison:
        // GDLZ has integers only, so a fraction's denominator goes to the other side.
        for (const std::size_t side : {0U, 1U}) {
          if (!form[side].number.is_whole())
            parts[1 - side] = form[side].number.denominator().str() + " * " + parts[1 - side];
        }
        return fmt::format("({} {} {})", parts[0], form.name, parts[1]);
      default: break;
    }
    if (form.name == "game_over" || form.name == "game_start") return edge(form.name == "game_over");
    if (form.name == "same_object") return fmt::format("({} = {})", parts[0], parts[1]);
    if (parts.empty()) return as_name(form.name);
    return fmt::format(fmt::runtime(form.is == Is::Function ? "{}[{}]" : "{}({})"), as_name(form.name),
                       fmt::join(parts, ", "));
  }

  const Goal& goal_;
  const std::function<World&()>& world_;
  Formulas formulas_;
  std::map<std::size_t, std::set<std::string>> excluded_;  // by variable
  std::vector<std::pair<std::size_t, Object>> bound_;
};

}  // namespace

std::string lower(const Goal& goal, const Preference& preference, const std::function<World&()>& world) {
  goal.require_sound();
  return Printing(goal, world).preference(preference);
}

}  // namespace gdlz::goals
