#pragma once

#include "allowance.hpp"
#include "gdlz/circuit/circuit.hpp"
#include "vocabulary.hpp"

// Section 3.3: a ground GDL game is a GDLZ game without variables.
namespace gdlz {

Exprs circuit_rules(const circuit::CircuitModel& model);
// The same as text, with a `define` for each gate that several read.
std::string circuit_text(const circuit::CircuitModel& model, Vocabulary& vocabulary, Allowance& allowance);

}  // namespace gdlz
