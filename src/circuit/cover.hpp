#pragma once

#include "logic.hpp"

namespace gdlz::circuit {

// Bit `a + 2b + 4c` is a function's value for the operands a, b and c.
using Truth = std::uint8_t;

// The function whose operand i has moved to position `to[i]`.
Truth rearranged(Truth truth, const std::array<unsigned, 3>& to);

// A node as a function of up to three others.
struct Cut {
  std::array<std::uint32_t, 3> leaves{};
  std::uint8_t size = 0;
  Truth truth = 0;
  float cost = 0;

  std::span<const std::uint32_t> nodes() const { return {leaves.data(), size}; }
};

// A cut for each gate, such that few are needed to compute the roots. This is area-flow technology mapping.
std::vector<Cut> cover(const Logic& logic, const Signals& roots, std::size_t most_leaves);

}  // namespace gdlz::circuit
