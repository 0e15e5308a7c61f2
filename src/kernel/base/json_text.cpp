#include "gdlz/kernel/base/json_text.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {
namespace {

// A tree takes many times the memory of its text, so its size is looked at first.
void check_size(const SourcePtr& source) {
  std::size_t depth = 0;
  std::size_t values = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < source->text.size(); ++at) {
    const char letter = source->text[at];
    if (letter == '"') in_string = !in_string;
    if (in_string && letter == '\\') ++at;
    if (in_string) continue;
    const bool opens = letter == '[' || letter == '{';
    if (opens && ++depth > limits::brackets)
      throw Error({source, at},
                  fmt::format("brackets are nested deeper than the limit of {}", limits::brackets));
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    if ((opens || letter == ',') && ++values > limits::tokens)
      throw Error({source, at}, fmt::format("this is past the limit of {} values", limits::tokens));
  }
}

}  // namespace

nlohmann::json read_json(const SourcePtr& source) {
  check_size(source);
  try {
    return nlohmann::json::parse(source->text);
  } catch (const nlohmann::json::parse_error& fault) {
    const std::string_view cause = fault.what();
    const std::size_t start = cause.find(": ") + 2;
    throw Error({source, std::min(fault.byte - 1, source->text.size())},
                fmt::format("this is not JSON: {}", cause.substr(start, cause.find("; last read") - start)));
  } catch (const nlohmann::json::out_of_range&) {
    throw Error({source, 0}, "a number in this file is too large");
  }
}

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string json_number(double number) { return nlohmann::json(number).dump(); }

}  // namespace gdlz
