#pragma once

#include "gdlz/analysis/solve/answer.hpp"

namespace gdlz {

// For one agent: goes breadth first, keeping no edges, until it meets the greatest reward that the rules
// allow. The answer has its line. Throws Unsuited if the rules name no such reward, or no play gets it.
Answer solve_puzzle(const Path& path, const SearchOptions& options);

}  // namespace gdlz
