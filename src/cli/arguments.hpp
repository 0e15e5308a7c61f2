#pragma once

#include <map>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/integer_set.hpp"

namespace gdlz::cli {

// What a command was given, by the name of the option ("--seed") or of the place ("GAME"). Each value has
// passed the check for what its Option takes.
class Arguments {
 public:
  std::map<std::string, std::vector<std::string>> values;

  bool has(const std::string& name) const { return values.contains(name); }
  std::vector<std::string> all(const std::string& name) const {
    return has(name) ? values.at(name) : std::vector<std::string>();
  }
  std::optional<std::string> text(const std::string& name) const {
    return has(name) ? std::optional(values.at(name).back()) : std::nullopt;
  }
  std::optional<std::uint64_t> number(const std::string& name) const {
    return has(name) ? std::optional(std::stoull(values.at(name).back(), nullptr, 0)) : std::nullopt;
  }
  std::optional<double> seconds(const std::string& name) const {
    return has(name) ? std::optional(std::stod(values.at(name).back())) : std::nullopt;
  }
  std::optional<std::uint64_t> bytes(const std::string& name) const {
    constexpr double mebibyte = 1 << 20;
    return has(name) ? std::optional(static_cast<std::uint64_t>(
                           std::min(1e18, std::stod(values.at(name).back()) * mebibyte)))
                     : std::nullopt;
  }
  std::optional<Interval> interval(const std::string& name) const {
    return Interval::parse(text(name).value_or(""));
  }
};

}  // namespace gdlz::cli
