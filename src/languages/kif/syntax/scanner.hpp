#pragma once

#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz::kif {

struct InfixToken {
  enum class Is : std::uint8_t { Name, Variable, Sign, End };

  Is is;
  std::string text;  // of the signs that mean the same, one stands for all
  std::size_t offset;
  bool starts_line;
};

// The last is an End. Throws Error for a sign that the infix form lacks.
std::vector<InfixToken> scan_infix(const SourcePtr& source);

}  // namespace gdlz::kif
