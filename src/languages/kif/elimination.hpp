#pragma once

#include <map>

#include "gdlz/kernel/circuit/network.hpp"

namespace gdlz::kif {

// An unknown holds if `given` does, or if another unknown and its condition do.
struct Equation {
  circuit::Signal given = circuit::low;
  std::map<std::size_t, circuit::Signal> conditions;
};

// The least solution, by Gaussian elimination over AND and OR. Throws LimitReached when `work` runs out.
circuit::Signals least_solution(circuit::Network& network, std::vector<Equation> equations,
                                std::uint64_t& work);

}  // namespace gdlz::kif
