#pragma once

#include "gdl_signature.hpp"
#include "gdlz/kernel/circuit/circuit_model.hpp"
#include "size_guard.hpp"

// Section 3.3: a ground GDL game is a GDLZ game without variables.
namespace gdlz {

Exprs circuit_rules(const circuit::CircuitModel& model);
// The same as text, with a `define` for each gate that several read.
std::string circuit_text(const circuit::CircuitModel& model, GdlSignature& gdl, SizeGuard& size_guard);

}  // namespace gdlz
