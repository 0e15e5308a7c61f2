#pragma once

#include "../programs.hpp"
#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz::lowering {

// The circuit of a rule set's model, whose programs give the order of the choices. Throws LimitReached, with
// the reason, if the game is too large for one.
circuit::Circuit circuit_of_rules(const Model& model, const Analysis& analysis,
                                  const compiled::Programs& programs);

}  // namespace gdlz::lowering
