#pragma once

#include "gdlz/languages/kif/kif.hpp"

namespace gdlz::test {

// KIF for `number` and `succ`, from 0 on.
std::string numbers_up_to(int last);

std::set<std::string> facts_of(const Model& model, View state);
std::set<std::string> legal_of(const Model& model, View state, Agent agent);
bool has_circuit(const Model& model);

// Plays random matches in all lanes of each processor that this machine has, from states along a match, and
// follows some of them by direct evaluation. Returns the first difference, or "".
std::string compare_engines(const SourcePtr& rules, std::uint64_t seed, std::size_t followed);

}  // namespace gdlz::test
