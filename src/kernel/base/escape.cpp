#include "gdlz/kernel/base/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>

#include "gdlz/kernel/base/integer.hpp"

namespace gdlz {
namespace {

std::string replaced(std::string_view text,
                     std::initializer_list<std::pair<char, std::string_view>> replacements) {
  std::string result;
  for (const char c : text) {
    const auto* found = std::ranges::find(replacements, c, &std::pair<char, std::string_view>::first);
    if (found != replacements.end()) {
      result += found->second;
    } else {
      result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return result;
}

}  // namespace

std::string dot_string(std::string_view text) {
  return '"' + replaced(text, {{'"', "\\\""}, {'\\', "\\\\"}, {'&', "&amp;"}, {'\n', "\\n"}}) + '"';
}

std::string xml_text(std::string_view text) {
  return replaced(text, {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&apos;"}});
}

std::string csv_field(std::string_view text) {
  const bool is_formula = text.find_first_of("=+-@") == 0 && !Integer::parse(text);
  const std::string field = (is_formula ? "'" : "") + replaced(text, {{'"', "\"\""}});
  return field.find_first_of(",\"") == std::string::npos ? field : '"' + field + '"';
}

std::string svg_text(double x, double y, std::string_view anchor, std::string_view text,
                     std::string_view more) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor, more,
                     xml_text(text));
}

}  // namespace gdlz
