#pragma once

#include <set>

#include "gdlz/languages/trees/spec.hpp"

namespace gdlz::trees {

// Which constants can stand where. Places that share a parameter have the same ones.
class Constants {
 public:
  explicit Constants(const Spec& spec);

  // The calls of an operator that start with this one's arguments, in the order of the alphabet.
  void for_each_completion(Atom call, const std::function<void(const Atom&)>& visit) const;

  // By resource, then by argument.
  std::map<std::string, std::vector<std::set<std::string>>> of_resources;
  // By operator, then by parameter.
  std::map<std::string, std::vector<std::set<std::string>>> of_operators;
};

// Throws Error if `before`, and one for each way to choose, are past the limit.
void require_within(std::span<const std::set<std::string>> choices, std::size_t before, std::size_t limit,
                    std::string_view noun);

}  // namespace gdlz::trees
