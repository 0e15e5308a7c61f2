#include <set>

#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/languages/robot/run.hpp"

namespace gdlz::robot {

namespace {

std::string first_word(std::string_view text) {
  text = past_comments(text, "#");
  text.remove_prefix(std::min(text.size(), text.find_first_not_of("{ \t\n")));
  return lower_case(text.substr(0, name_length(text)));
}

Fit fit_of_world(std::string_view text) {
  const std::string_view start = past_comments(text, "#");
  const auto has = [&](std::string_view part) { return start.find(part) != std::string_view::npos; };
  if (is_json(start))
    return start.starts_with('{') && has("\"width\"") && has("\"robot\"") ? Fit::Certain : Fit::None;
  const bool has_map = first_word(start) == "map" &&
                       start.substr(0, start.find('\n')).find_first_of(":(") == std::string_view::npos;
  return has_map ? Fit::Certain : Fit::None;
}

Fit fit_of_program(std::string_view text) {
  static const std::set<std::string> statements{"if",   "while", "repeat", "foreach", "strict",
                                                "move", "visit", "pick",   "drop"};
  return statements.contains(first_word(text)) ? Fit::Likely : Fit::None;
}

}  // namespace

std::vector<Language> languages() {
  const auto load_world = [](const SourcePtr& source, const LoadOptions& /*options*/) {
    return Game(model_of(read_world(source)));
  };
  const auto lint_world = [](const SourcePtr& source, auto&... /*unused*/) {
    read_world(source);
    return std::size_t{1};
  };
  const auto refuse_program = [](const SourcePtr& source, const LoadOptions& /*options*/) -> Game {
    throw Error({}, source->name + " is a robot's program, not a game", "'gdlz robot run' runs it");
  };
  const auto lint_program = [](const SourcePtr& source, const LoadOptions& /*options*/,
                               Diagnostics& diagnostics) {
    check_program(source, {}, diagnostics);
    return std::size_t{0};
  };
  return {{"world", {".map"}, fit_of_world, load_world, lint_world},
          {"robot", {".robot"}, fit_of_program, refuse_program, lint_program}};
}

}  // namespace gdlz::robot
