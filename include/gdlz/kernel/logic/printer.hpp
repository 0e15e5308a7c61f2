#pragma once

#include <string>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// A term or formula in the ASCII syntax, with the brackets that reading it back needs.
std::string print(const Signature& signature, Expr expression);

}  // namespace gdlz
