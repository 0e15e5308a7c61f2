#pragma once

#include "gdlz/kernel/circuit/network.hpp"
#include "gdlz/kernel/native/plane_code.hpp"

namespace gdlz::circuit {

// Code of one stage, which reads the network's inputs from In and writes the outputs to Out, each in order.
std::unique_ptr<native::PlaneCode> runnable(const Network& network, const Signals& outputs,
                                            native::Processor processor);

}  // namespace gdlz::circuit
