#pragma once

#include <set>

#include "gdlz/languages/trees/spec.hpp"

namespace gdlz::trees {

// Which constants can stand where. Places that share a parameter have the same ones.
class Constants {
 public:
  explicit Constants(const Spec& spec);

  // By resource, then by argument.
  std::map<std::string, std::vector<std::set<std::string>>> of_resources;
  // By operator, then by parameter.
  std::map<std::string, std::vector<std::set<std::string>>> of_operators;
};

}  // namespace gdlz::trees
