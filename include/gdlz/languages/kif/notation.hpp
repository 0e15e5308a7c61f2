#pragma once

#include <cstdint>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz::kif {

// (cell 1 1 x), or cell(1,1,x) as in the textbooks and in Epilog.
enum class Notation : std::uint8_t { Kif, Infix };

Notation notation_of(const Source& source);

}  // namespace gdlz::kif
