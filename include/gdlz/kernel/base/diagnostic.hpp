#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz {

enum class Severity : std::uint8_t { Error, Warning, Note };
const char* name_of(Severity severity);

struct Diagnostic {
  Severity severity = Severity::Error;
  Place place;
  std::string message;
  std::string hint;
};
using Diagnostics = std::vector<Diagnostic>;

// "file:line:column: error: cause", the line with a caret, and the hint.
std::string render(const Diagnostic& diagnostic);

// Bad input. The first diagnostic is an error; notes and further errors may follow it.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message) : Error({}, message) {}
  Error(Place place, const std::string& message, std::string hint = {});
  explicit Error(Diagnostics diagnostics);

  const Diagnostics& diagnostics() const { return *diagnostics_; }
  Error with_note(Place place, std::string message) const;

 private:
  std::shared_ptr<const Diagnostics> diagnostics_;
};

// "did you mean 'x'?" for the candidate nearest to a mistyped name, or "" when none is near.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

// "1 move", "2 moves".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace gdlz
