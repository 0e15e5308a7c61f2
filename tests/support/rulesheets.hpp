#pragma once

#include "gdlz/languages/kif/kif.hpp"

namespace gdlz::test {

// Plays random matches in all lanes of each processor that this machine has, from states along a match, and
// follows some of them by direct evaluation. Returns the first difference, or "".
std::string compare_engines(const SourcePtr& rules, std::uint64_t seed, std::size_t followed);

}  // namespace gdlz::test
