#pragma once

#include "pattern.hpp"

namespace gdlz::patterns {

// "an automaton of 3 states in base 2, guessed from 64 small positions and proved against the rules"
std::string how_found(const Pattern& pattern);
// What the pattern says of the first phase, if that is proved equal to something that words can say.
std::optional<std::string> in_words(const Pattern& pattern, const Signature& signature);
std::string dot_of(const Pattern& pattern, const Signature& signature);

}  // namespace gdlz::patterns
