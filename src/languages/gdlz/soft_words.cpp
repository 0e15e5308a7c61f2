#include "soft_words.hpp"

#include <algorithm>
#include <utility>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz {

namespace {

// Removes and returns the next word, quoted name or sign. Empty at the end.
std::string_view take_token(std::string_view& text) {
  while (!text.empty() &&
         (text[0] == '#' || std::string_view(" \n\t\f\v").find(text[0]) != std::string_view::npos))
    text.remove_prefix(text[0] == '#' ? std::min(text.find('\n'), text.size()) : 1);
  std::size_t length = name_length(text);
  if (text.starts_with('"')) length = std::min(text.find_first_of("\"\n", 1), text.size() - 1) + 1;
  if (length == 0 && !text.empty()) {
    std::string_view rest = text;
    take_character(rest);
    const bool is_pair = text.starts_with("<<") || text.starts_with("->") || text.starts_with("!=");
    length = is_pair ? 2 : text.size() - rest.size();
  }
  const std::string_view token = text.substr(0, length);
  text.remove_prefix(length);
  return token;
}

bool is_among(std::string_view token, std::initializer_list<std::string_view> tokens) {
  return std::ranges::find(tokens, token) != tokens.end();
}

int change_of_depth(std::string_view token) {
  return static_cast<int>(is_among(token, {"(", "[", "{"})) -
         static_cast<int>(is_among(token, {")", "]", "}"}));
}

}  // namespace

bool may_start_an_operation(std::string_view word) {
  return word == "if" || word == "WX" ||
         (!word.empty() && word.find_first_not_of("XFG") == std::string_view::npos);
}

std::set<std::string_view> soft_words_as_names(std::string_view text) {
  std::set<std::string_view> names;
  bool declares = false;
  int depth = 0;
  std::string_view before = ";";
  for (std::string_view token = take_token(text); !token.empty();) {
    const std::string_view after = take_token(text);
    if (before == ";") {
      declares = is_among(token, {"props", "vars", "param", "set", "define"}) &&
                 (name_length(after) > 0 || after.starts_with('"'));
      depth = 0;
    }
    depth += change_of_depth(token);
    declares = declares && !(depth == 0 && is_among(token, {"=", ":", "≔"}));
    const std::string_view word =
        token.size() > 2 && token[0] == '"' ? token.substr(1, token.size() - 2) : token;
    if (may_start_an_operation(word) &&
        ((declares && depth == 0) || is_among(after, {"", ",", ";", ")", "]", "}", ":", "in", "∈", "&", "|",
                                                      "->", "=", "!=", "<", ">", "+", "*", "'"})))
      names.insert(word);
    before = std::exchange(token, after);
  }
  return names;
}

bool opens_a_fold(std::string_view text) {
  int depth = 0;
  std::string_view token;
  do {
    token = take_token(text);
    depth += change_of_depth(token);
  } while ((depth > 1 && !token.empty()) ||
           (depth == 1 && !is_among(token, {"", ":", "forall", "exists", "∀", "∃", "⋀", "⋁"})));
  return depth == 1 && token == ":";
}

}  // namespace gdlz
