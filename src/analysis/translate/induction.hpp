#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

// Whether the rules show, without a search, that play from a state within the bounds stays within them: every
// legal parameter does, and so does every value that an effect assigns. False means only that this is not
// known.
bool rules_keep_bounds(const Model& model, const Interval& bounds, const Budget& budget);

}  // namespace gdlz
