#pragma once

#include "gdlz/languages/goals/scoring.hpp"
#include "trace_ledger.hpp"

namespace gdlz::goals {

// Scores the play of a world. Unless `is_over`, play could go on, and only the terminal condition ends it.
Report judge(Lowered& lowered, bool is_over, const Budget& budget);

}  // namespace gdlz::goals
