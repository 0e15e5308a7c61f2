#pragma once

// `solve` for a game with chance, and `solve --mixed`.

#include "sweeping.hpp"

namespace gdlz::cli {

// Whether this is such a request. Throws Error for an option that it cannot take.
bool wants_expectations(const Arguments& arguments, const Model& model);

// From the end of the path.
void solve_expected(const Arguments& arguments, const Path& path);
void sweep_expected(const Arguments& arguments, const SourcePtr& source, const Model& model,
                    const Grid& grid);

}  // namespace gdlz::cli
