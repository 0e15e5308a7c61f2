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

Language bracketed_language(std::string_view text) {
  text = past_comments(text.substr(std::min<std::size_t>(1, text.size())), ';');
  const std::string word = lower_case(text.substr(0, text.find_first_of(" \t\n()")));
  if (word == "define") return Language::Goals;
  static const std::set<std::string> entries{"seconds-per-tick", "buildings", "colours", "type", "furniture", "fixture", "object", "room"};
  return entries.contains(word) && lower_case(text).find("(role") == std::string::npos ? Language::Rooms : Language::Kif;
}

}  // namespace

Language language_of(const Source& source) {
  const std::string_view start = past_comments(source.text, '#');
  if (start.starts_with('(') || start.starts_with(';')) return bracketed_language(past_comments(start, ';'));
  return Language::Gdlz;
}

}  // namespace gdlz::cli
