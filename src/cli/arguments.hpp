#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gdlz/base/integer_set.hpp"

namespace gdlz::cli {

// What a command was given, by the name of the option ("--seed") or of the place ("GAME"). The typed
// readers throw Error for a value of another type.
class Arguments {
 public:
  std::map<std::string, std::vector<std::string>> values;

  bool has(const std::string& name) const { return values.contains(name); }
  std::vector<std::string> all(const std::string& name) const;
  std::optional<std::string> text(const std::string& name) const;
  std::optional<std::uint64_t> number(const std::string& name, std::uint64_t least = 0) const;
  std::optional<double> seconds(const std::string& name) const;
  std::optional<std::uint64_t> bytes(const std::string& name) const;
  std::optional<Interval> interval(const std::string& name) const;
  // The first choice is the default.
  std::string choice(const std::string& name, const std::vector<std::string>& choices) const;
  void forbid_both(const std::string& one, const std::string& other) const;
};

std::vector<std::string> split(const std::string& text, char separator);
std::optional<Interval> parse_interval(const std::string& text);

}  // namespace gdlz::cli
