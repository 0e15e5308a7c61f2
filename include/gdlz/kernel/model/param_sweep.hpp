#pragma once

#include "gdlz/kernel/base/integer_set.hpp"
#include "gdlz/kernel/model/game.hpp"

namespace gdlz {

// What varies in a sweep: a param, each item of a list alike, one item, written `sizes[2]`, or a list's
// length, written `len(sizes)`.
class ParamSweep {
 public:
  // Nothing if the game has no such param. `heaps` is an older spelling for the length of the first list.
  static std::optional<ParamSweep> over(const std::string& name, const Params& params);
  // All that `over` takes for these params.
  static std::vector<std::string> names_in(const Params& params);

  // A list that grows repeats its own items.
  Settings at(const Integer& value, Settings settings) const;
  // Several at once, which may vary items of the same list.
  static Settings at(std::span<const ParamSweep> sweeps, std::span<const Integer> values, Settings settings);

 private:
  ParamSweep(std::string param, Expr given, bool of_length);

  // The items of the list, which had these before.
  std::vector<Integer> items_at(const Integer& value, std::vector<Integer> items) const;

  std::string param_;
  bool of_length_;
  std::optional<std::size_t> item_;
  std::optional<std::vector<Integer>> items_;  // if the param is a list
};

// Reads 1..8, 10..100:10 or 1,2,4, and mixtures of them. Throws Error for other text.
std::vector<Integer> read_sweep_values(const std::string& text);

}  // namespace gdlz
