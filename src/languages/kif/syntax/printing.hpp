#pragma once

#include "form.hpp"
#include "gdlz/languages/kif/notation.hpp"

namespace gdlz::kif {

// For sentences of plain GDL. A name that the notation cannot spell, or would take for another, is changed.
std::string print_rulesheet(const Forms& sentences, Notation from, Notation to);

}  // namespace gdlz::kif
