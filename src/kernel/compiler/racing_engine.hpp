#pragma once

#include "circuit_choice.hpp"

namespace gdlz::compiled {

// Expands on words until that has taken as long as a circuit takes to build. From then on it races the two
// now and then, and uses the winner. Both give the same successors, so only the time depends on the clock.
std::unique_ptr<Engine> racing_engine(const Model& model, const CircuitChoice& choice,
                                      std::unique_ptr<Engine> words);

}  // namespace gdlz::compiled
