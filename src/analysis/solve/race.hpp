#pragma once

#include "gdlz/analysis/solve/parts.hpp"

namespace gdlz {

// Parts are far quicker on a thin board, and alpha-beta on a compact one. So they take turns, with growing
// efforts, until one has the answer. Nothing if both reach the limit on states. The solver is left with the
// whole budget.
std::optional<Answer> race(PartsSolver& parts, const Path& path, const SearchOptions& options);

}  // namespace gdlz
