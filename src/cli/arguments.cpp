#include "arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <charconv>
#include <cmath>
#include <sstream>

#include "gdlz/base/diagnostic.hpp"

namespace gdlz::cli {
namespace {

Error wrong(const std::string& name, const std::string& value, std::string_view wanted) {
  return Error(fmt::format("{} takes {}, not '{}'", name, wanted, value));
}

// What follows the number that the text starts with, or nothing if it starts with none.
template <class Number>
std::optional<std::string> after_number(const std::string& text, Number& number) {
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  return fault == std::errc() ? std::optional<std::string>(end) : std::nullopt;
}

}  // namespace

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values.at(name) : std::vector<std::string>();
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(values.at(name).back()) : std::nullopt;
}

std::optional<std::uint64_t> Arguments::number(const std::string& name, std::uint64_t least) const {
  const std::optional<std::string> given = text(name);
  if (!given) return {};
  std::uint64_t value = 0;
  if (after_number(*given, value) == "" && value >= least) return value;
  throw wrong(name, *given, fmt::format("a whole number from {} up", least));
}

std::optional<double> Arguments::seconds(const std::string& name) const {
  const std::optional<std::string> given = text(name);
  if (!given) return {};
  double value = 0;
  if (after_number(*given, value) == "" && value > 0 && std::isfinite(value)) return value;
  throw wrong(name, *given, "a positive number of seconds");
}

std::optional<std::uint64_t> Arguments::bytes(const std::string& name) const {
  const std::optional<std::string> given = text(name);
  if (!given) return {};
  double value = 0;
  const std::optional<std::string> unit = after_number(*given, value);
  for (const auto& [letter, bits] : {std::pair("K", 10), {"M", 20}, {"G", 30}, {"T", 40}}) {
    const std::string short_form = letter;
    const bool fits = unit == short_form || unit == short_form + "B" || unit == short_form + "iB" ||
                      (unit == "" && bits == 20);
    if (fits && value > 0 && value < 1e18)
      return static_cast<std::uint64_t>(std::min(1e18, std::ldexp(value, bits)));
  }
  throw wrong(name, *given, "a size such as 500M or 2G");
}

std::optional<Interval> Arguments::interval(const std::string& name) const {
  const std::optional<std::string> given = text(name);
  if (!given) return {};
  if (std::optional<Interval> parsed = parse_interval(*given)) return parsed;
  throw wrong(name, *given, "two integers as LOW..HIGH");
}

std::string Arguments::choice(const std::string& name, const std::vector<std::string>& choices) const {
  std::string given = text(name).value_or(choices.front());
  if (std::ranges::count(choices, given) > 0) return given;
  throw wrong(name, given, fmt::format("one of {}", fmt::join(choices, ", ")));
}

void Arguments::forbid_both(const std::string& one, const std::string& other) const {
  if (has(one) && has(other)) throw Error(fmt::format("give {} or {}, not both", one, other));
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(boost::trim_copy(part));
  return parts;
}

std::optional<Interval> parse_interval(const std::string& text) {
  const std::size_t dots = text.find("..");
  if (dots == std::string::npos) return {};
  const std::optional<Integer> low = Integer::parse(text.substr(0, dots));
  const std::optional<Integer> high = Integer::parse(text.substr(dots + 2));
  return low && high && *low <= *high ? std::optional(Interval{*low, *high}) : std::nullopt;
}

}  // namespace gdlz::cli
