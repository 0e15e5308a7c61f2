#pragma once

#include "gdlz/kernel/logic/analysis.hpp"
#include "lowering.hpp"

namespace gdlz::lowering {

// Fills in the circuit's `next` and `move_fault`.
void add_next_state(circuit::Circuit& circuit, Lowering& lowering, const std::vector<Effect>& effects);

}  // namespace gdlz::lowering
