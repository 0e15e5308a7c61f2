#pragma once

#include "../programs.hpp"
#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz::lowering {

// The circuit of a rule set's model, whose programs give the order of the choices. Throws LimitReached, with
// the reason, if the game is too large for one or takes more than `work` wires and steps.
circuit::Circuit circuit_of_rules(const Model& model, const Analysis& analysis,
                                  const compiled::Programs& programs, const circuit::Coding& coding,
                                  std::uint64_t work);

}  // namespace gdlz::lowering
