#include "gdlz/languages/goals/language.hpp"

#include <set>

#include "gdlz/languages/goals/scoring.hpp"

namespace gdlz::goals {

namespace {

auto refusal(const std::string& what, const std::string& hint) {
  return [=](const SourcePtr& source, const LoadOptions& /*options*/) -> Game {
    throw Error({}, source->name + " is " + what, hint);
  };
}

std::size_t lint_goals(const SourcePtr& source, const LoadOptions& /*options*/, Diagnostics& diagnostics) {
  const std::vector<Goal> all = read_goals(source);
  for (const Goal& goal : all) {
    for (const Diagnostics* found : {&goal.faults, &goal.remarks})
      diagnostics.insert(diagnostics.end(), found->begin(), found->end());
  }
  return all.size();
}

Fit fit_of_rooms(std::string_view text) {
  static const std::set<std::string> entries{"seconds-per-tick", "buildings", "colours", "type",
                                             "furniture",        "fixture",   "object",  "room"};
  return entries.contains(first_operator(text).value_or("")) ? Fit::Likely : Fit::None;
}

}  // namespace

std::vector<Language> languages(const std::function<SourcePtr()>& default_rooms) {
  const auto lint_rooms = [](const SourcePtr& source, auto&... /*unused*/) {
    check_rooms(source);
    return std::size_t{0};
  };
  const auto lint_trace = [default_rooms](const SourcePtr& source, auto&... /*unused*/) {
    read_trace(source, default_rooms(), "many");
    return std::size_t{0};
  };
  return {{"goals",
           {".pddl"},
           [](std::string_view text) { return first_operator(text) == "define" ? Fit::Certain : Fit::None; },
           refusal("a Game DSL file, which needs a game to be played on",
                   "give that game, and this file with --goal"),
           lint_goals},
          {"rooms",
           {".layout"},
           fit_of_rooms,
           refusal("the data of rooms, not a game", "it is given to 'score' with --rooms"),
           lint_rooms},
          {"trace",
           {},
           [](std::string_view text) { return is_json(text) ? Fit::Certain : Fit::None; },
           refusal("JSON, but no robot's world", "a trace is given to 'score' with --trace"),
           lint_trace}};
}

}  // namespace gdlz::goals
