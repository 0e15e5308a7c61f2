#include "vocabulary.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz::goals {

const std::map<std::string, Usage>& standard_names() {
  static const std::map<std::string, Usage> names = [] {
    std::map<std::string, Usage> all;
    const auto add = [&](Usage usage, std::initializer_list<const char*> list) {
      for (const char* name : list) all[name] = usage;
    };
    add({0, 0}, {"agent_crouches"});
    add({1, 1}, {"agent_holds", "broken", "in_building", "in_motion", "open", "toggled_on"});
    add({2, 2}, {"above", "adjacent", "equal_x_position", "equal_z_position", "faces", "near",
                 "object_orientation", "on", "opposite", "rug_color_under", "same_color", "touch"});
    add({2, 3}, {"in"});
    add({3, 3}, {"between"});
    add({3, 4}, {"adjacent_side"});
    add({1, 1, true}, {"building_size", "color", "x_position", "y_position", "z_position"});
    add({2, 2, true}, {"distance"});
    add({3, 4, true}, {"distance_side"});
    add({0, 0, false, Form::Is::GameOver}, {"game_over"});
    add({0, 0, false, Form::Is::GameStart}, {"game_start"});
    add({1, 1, false, Form::Is::SetupObject}, {"is_setup_object"});
    add({2, 2, false, Form::Is::SameObject}, {"same_object"});
    add({2, 2, false, Form::Is::SameType}, {"same_type"});
    add({1, 1, true, Form::Is::TypeOf}, {"type"});
    add({2, 2, true, Form::Is::Side}, {"side"});
    return all;
  }();
  return names;
}

std::string misuse(const std::string& name, std::size_t arity, bool is_function) {
  const auto found = standard_names().find(name);
  if (found == standard_names().end())
    return fmt::format("'{}' is no {} of the rooms", name, is_function ? "function" : "predicate");
  const Usage& usage = found->second;
  if (usage.is_function != is_function)
    return fmt::format(
        "'{}' is a {}", name,
        usage.is_function ? "function, to be compared with something" : "predicate, and has no value");
  if (arity >= usage.least && arity <= usage.most) return "";
  return fmt::format("'{}' takes {}{}, not {}", name,
                     usage.least < usage.most ? fmt::format("{} or ", usage.least) : "",
                     counted(usage.most, "argument"), arity);
}

std::string unknown_name_hint(const std::string& name) {
  std::vector<std::string> known;
  for (const auto& entry : standard_names()) known.push_back(entry.first);
  return standard_names().contains(name) ? "" : did_you_mean(name, known);
}

}  // namespace gdlz::goals
