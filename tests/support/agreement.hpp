#pragma once

#include <cstdint>
#include <string>

namespace gdlz::test {

// Puts the RandomGame of a seed to the plain evaluator, every engine, the model checker, the translations to
// GDL and KIF, and the prover. Returns the first disagreement or refusal, followed by the game, or "".
std::string disagreement_on(std::uint64_t seed);

}  // namespace gdlz::test
