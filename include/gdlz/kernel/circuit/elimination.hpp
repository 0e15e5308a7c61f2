#pragma once

#include <map>

#include "gdlz/kernel/circuit/network.hpp"

namespace gdlz::circuit {

// An unknown holds if `given` does, or if another unknown and its condition do.
struct Equation {
  Signal given = low;
  std::map<std::size_t, Signal> conditions;
};

// The least solution, by Gaussian elimination over AND and OR. Throws LimitReached when `work` runs out.
Signals least_solution(Network& network, std::vector<Equation> equations, std::uint64_t& work);

}  // namespace gdlz::circuit
