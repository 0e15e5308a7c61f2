#include "gdlz/kernel/model/language.hpp"

#include "gdlz/kernel/base/sexpr.hpp"

namespace gdlz {

void require_direct_engine(const LoadOptions& options, const std::string& subject) {
  if (options.engine != EngineChoice::Auto && options.engine != EngineChoice::Direct)
    throw Error({}, subject + " has only the engine 'direct'", "leave out --engine");
}

namespace {

constexpr std::string_view blanks = " \t\n\f";

std::string_view past_any_of(std::string_view text, std::string_view signs) {
  return text.substr(std::min(text.size(), text.find_first_not_of(signs)));
}

}  // namespace

std::string_view past_comments(std::string_view text, std::string_view comment_signs) {
  while (true) {
    text = past_any_of(text, blanks);
    if (text.empty() || comment_signs.find(text[0]) == std::string_view::npos) return text;
    text.remove_prefix(std::min(text.size(), text.find('\n')));
  }
}

bool any_line(std::string_view text, std::string_view comment_signs,
              const std::function<bool(std::string_view)>& wanted) {
  for (std::string_view line; !text.empty(); text.remove_prefix(std::min(text.size(), line.size() + 1))) {
    line = text.substr(0, text.find('\n'));
    std::string_view code = past_any_of(line, blanks);
    for (const char sign : comment_signs) code = code.substr(0, code.find(sign));
    if (wanted(code.substr(0, code.find_last_not_of(blanks) + 1))) return true;
  }
  return false;
}

std::optional<std::string> first_operator(std::string_view text) {
  text = past_comments(text, "#");
  if (!text.starts_with('(') && !text.starts_with(';')) return {};
  text = past_comments(text, ";");
  text = past_comments(text.substr(text.starts_with('(') ? 1 : 0), ";");
  return lower_case(text.substr(0, text.find_first_of(" \t\n()")));
}

bool is_json(std::string_view text) {
  text = past_comments(text, "#");
  return text.starts_with('[') || (text.starts_with('{') && past_any_of(text, "{ \t\n").starts_with('"'));
}

}  // namespace gdlz
