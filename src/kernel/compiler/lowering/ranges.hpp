#pragma once

#include "gdlz/kernel/circuit/coding.hpp"
#include "gdlz/kernel/logic/analysis.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz::lowering {

// A coding for the values that the variables are likely to take. It is a guess, and the same on each run.
// Throws LimitReached if a range or the whole state is too wide.
circuit::Coding guess_coding(const Model& model, const std::vector<Effect>& effects);

}  // namespace gdlz::lowering
