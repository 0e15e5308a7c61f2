#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"
#include "programs.hpp"

// Estimates in seconds, from sizes alone, so that a choice between engines is the same on each run. Their
// factors were measured on one machine, and need only be right within a few times.
namespace gdlz::compiled {

double seconds_for_a_step(const Layout& layout, const Analysis& analysis, const Programs& programs);
// Of one match, while all lanes are busy.
double seconds_for_a_step(const circuit::Circuit& circuit, native::Processor processor);

double seconds_to_guess_ranges(const Layout& layout, double step_on_words);
double seconds_to_lower(std::uint64_t work);
double seconds_to_compile(const circuit::Circuit& circuit);

}  // namespace gdlz::compiled
