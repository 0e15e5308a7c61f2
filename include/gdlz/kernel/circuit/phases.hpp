#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"

namespace gdlz::circuit {

// For each fact: low, high, or its own input if it varies.
using Phase = Signals;

// A short cycle of phases that all play goes round, such as whose turn it is. Play starts in the first.
std::vector<Phase> find_phases(const Circuit& circuit);

// The circuit for states of one phase: without the choices that cannot be legal, and with the only one made.
Circuit specialised(const Circuit& circuit, const Phase& phase);

// The circuit without the gates that nothing reads, and with only the first `inputs` of its inputs.
Circuit compacted(const Circuit& circuit, std::size_t inputs);

}  // namespace gdlz::circuit
