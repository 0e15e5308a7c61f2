#pragma once

#include <functional>
#include <map>
#include <string>

namespace gdlz::test {

// By name, a function that gives bytes to one of our parsers. Refusing them is no fault, so none throws.
const std::map<std::string, std::function<void(const std::string& bytes)>>& readers();

}  // namespace gdlz::test
