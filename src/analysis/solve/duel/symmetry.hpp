#pragma once

#include "copy.hpp"
#include "gdlz/kernel/base/budget.hpp"

namespace gdlz::duel {

// Where each fact goes.
using Symmetry = std::vector<std::uint32_t>;

// Up to `most` ways to rename the facts, and each agent's choices, that leave the rules and the initial state
// as they are. The first is the identity. Colour refinement on the gates proposes them, and each is then
// verified: the renamed circuit must be the same, gate for gate.
std::vector<Symmetry> find_symmetries(const Circuit& circuit, std::size_t most, const Budget& budget);

}  // namespace gdlz::duel
