#include "language_of.hpp"

#include <set>

#include "gdlz/base/sexpr.hpp"

namespace gdlz::cli {
namespace {

// The text from its first sign that is in no comment.
std::string_view past_comments(std::string_view text, char comment) {
  while (true) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n\f")));
    if (!text.starts_with(comment)) return text;
    text.remove_prefix(std::min(text.size(), text.find('\n')));
  }
}

// Whether a declaration of BTL comes before any of GDLZ's agents.
bool declares_trees(std::string_view text) {
  if (text.find("agents") == std::string::npos && text.find("-o ") != std::string::npos) return true;
  for (std::string_view line; !text.empty(); text.remove_prefix(std::min(text.size(), line.size() + 1))) {
    line = text.substr(0, text.find('\n'));
    std::string_view code = line.substr(0, line.find_first_of("#%"));
    code = code.substr(0, code.find_last_not_of(" \t") + 1);
    if (code.ends_with('.') &&
        (code.find("-o") != std::string::npos || code.find("⊸") != std::string::npos || code.ends_with("}.")))
      return true;
    if (code.ends_with(';') && code.find("agents") != std::string::npos) return false;
  }
  return false;
}

Language bracketed_language(std::string_view text) {
  text = past_comments(text.substr(std::min<std::size_t>(1, text.size())), ';');
  const std::string word = lower_case(text.substr(0, text.find_first_of(" \t\n()")));
  if (word == "define") return Language::Goals;
  static const std::set<std::string> entries{"seconds-per-tick", "buildings", "colours", "type",
                                             "furniture",        "fixture",   "object",  "room"};
  return entries.contains(word) && lower_case(text).find("(role") == std::string::npos ? Language::Rooms
                                                                                       : Language::Kif;
}

}  // namespace

Language language_of(const Source& source) {
  const std::string_view start = past_comments(source.text, '#');
  if (start.starts_with('(') || start.starts_with(';')) return bracketed_language(past_comments(start, ';'));
  const std::string_view opened = start.substr(std::min(start.size(), start.find_first_not_of("{ \t\n")));
  if (start.starts_with('[') || (start.starts_with('{') && opened.starts_with('"'))) {
    return start.starts_with('{') && start.find("\"width\"") != std::string::npos &&
                   start.find("\"robot\"") != std::string::npos
               ? Language::RobotWorld
               : Language::Trace;
  }
  const std::string word = lower_case(opened.substr(0, name_length(opened)));
  if (word == "map" && start.substr(0, start.find('\n')).find_first_of(":(") == std::string::npos)
    return Language::RobotWorld;
  if (start.starts_with('%') || declares_trees(start)) return Language::Trees;
  static const std::set<std::string> statements{"if",   "while", "repeat", "foreach", "strict",
                                                "move", "visit", "pick",   "drop"};
  if (start.find("agents") != std::string::npos) return Language::Gdlz;
  if (statements.contains(word) || source.name.ends_with(".robot")) return Language::RobotProgram;
  return source.name.ends_with(".btl") ? Language::Trees : Language::Gdlz;
}

}  // namespace gdlz::cli
