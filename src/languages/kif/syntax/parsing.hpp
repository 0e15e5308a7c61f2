#pragma once

#include "form.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/languages/kif/notation.hpp"

namespace gdlz::kif {

// A sentence that cannot be read is left out, and its fault added to `errors`.
Forms parse_kif(const SourcePtr& source, Diagnostics& errors);
Forms parse_infix(const SourcePtr& source, Diagnostics& errors);

// One term as people type it: (mark 1 1), mark(1, 1) or mark 1 1. Names keep their letter case. Throws Error,
// without a place.
Form parse_term(const std::string& text, Notation notation);

// In infix, with quotes unless it reads as a name without them.
std::string infix_name(const std::string& name);

}  // namespace gdlz::kif
