#pragma once

#include "arguments.hpp"
#include "gdlz/rules/game.hpp"

namespace gdlz::cli {

// `--sweep NAME=VALUES`: the same request for each value of a param, the bounds, or a list's length.
class Sweep {
 public:
  Sweep(const std::string& text, const Game& game);

  const std::string& name() const { return name_; }
  const std::vector<Integer>& values() const { return values_; }
  Arguments at(const Integer& value, Arguments arguments) const;

 private:
  enum class Over : std::uint8_t { Bounds, Param, Length };

  std::string name_;
  std::vector<Integer> values_;
  Over over_ = Over::Param;
  std::string param_;
  std::optional<std::vector<Integer>> items_;  // if the param is a list
};

}  // namespace gdlz::cli
