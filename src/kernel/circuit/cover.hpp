#pragma once

#include "logic.hpp"

namespace gdlz::circuit {

using native::Cut;
using native::Truth;

// A cut for each gate, such that few are needed to compute the roots. This is area-flow technology mapping.
std::vector<Cut> cover(const Logic& logic, const Signals& roots, std::size_t most_leaves);

}  // namespace gdlz::circuit
