#pragma once

#include <map>
#include <string>

#include "gdlz/languages/goals/syntax.hpp"

namespace gdlz::goals {

struct Usage {
  std::size_t least;
  std::size_t most;
  bool is_function = false;
  std::optional<Form::Is> everywhere;  // its meaning in every world, if it is not of the rooms alone
};

// The predicates and functions of the DSL's specifications.
const std::map<std::string, Usage>& standard_names();
// Why this is no use of a standard name, or "".
std::string misuse(const std::string& name, std::size_t arity, bool is_function);
std::string unknown_name_hint(const std::string& name);

}  // namespace gdlz::goals
