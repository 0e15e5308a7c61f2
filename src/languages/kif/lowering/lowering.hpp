#pragma once

#include "../grounding/grounder.hpp"
#include "../vocabulary.hpp"

namespace gdlz::kif {

// Fills the vocabulary, which has met nothing yet, and closes it. Throws LimitReached if the circuit is too
// large.
circuit::Circuit lower(const GroundRules& ground, Vocabulary& vocabulary, Effort& effort,
                       std::size_t most_wires);

}  // namespace gdlz::kif
